namespace TrainNetLab.Host;

/// <summary>Divides cores among users by max-min fairness: modest users get what they want, and the rest share equally.</summary>
internal static class CoreShares
{
    /// <summary>
    /// The cores, numbered from 0, of each user who must be confined, given how many threads each wants to run. Those who want
    /// no more than a share, rounded up, are left free. With more confined users than cores for them, they share those.
    /// </summary>
    public static Dictionary<string, int[]> Of(IReadOnlyDictionary<string, int> wanted, int cores)
    {
        var users = wanted.Where(user => user.Value > 0).OrderBy(user => user.Value).ToList();
        double left = cores;
        int free = 0;
        for (; free < users.Count && users[free].Value <= Math.Ceiling(left / (users.Count - free)); free++)
            left -= Math.Min(users[free].Value, left / (users.Count - free));

        string[] greedy = [.. users.Skip(free).Select(user => user.Key).Order(StringComparer.Ordinal)];
        int theirs = Math.Max(1, (int)left);
        return users.Count < 2 ? [] : greedy.Index().ToDictionary(user => user.Item, user =>
        {
            int from = user.Index * theirs / greedy.Length, until = (user.Index + 1) * theirs / greedy.Length;
            return Enumerable.Range(cores - theirs + from, Math.Max(1, until - from)).ToArray();
        });
    }
}
