namespace TrainNetLab.Host.Tests;

public sealed class CoreSharesTests
{
    [Theory]
    [InlineData(8, "a=100", "")]
    [InlineData(8, "a=100 b=0", "")]
    [InlineData(8, "a=5 b=3", "")]
    [InlineData(8, "a=100 b=1", "a:1234567")]
    [InlineData(8, "a=100 b=9 c=2", "a:234 b:567")]
    [InlineData(2, "a=16 b=2", "a:0 b:1")]
    [InlineData(2, "a=16 b=1 c=1", "a:1")]
    [InlineData(2, "a=16 b=16 c=1", "a:1 b:1")]
    [InlineData(2, "a=9 b=9 c=9 d=9", "a:0 b:0 c:1 d:1")]
    [InlineData(1, "a=9 b=1", "a:0")]
    public void Only_users_who_want_more_than_a_share_are_confined_to_it(int cores, string wanted, string expected)
    {
        var threads = wanted.Split(' ').ToDictionary(user => user[..1], user => int.Parse(user[2..], provider: null));

        Assert.Equal(expected, string.Join(' ', CoreShares.Of(threads, cores).Select(u => $"{u.Key}:{string.Concat(u.Value)}")));
    }
}
