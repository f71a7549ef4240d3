using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

public sealed class ResultStoreTests : IDisposable
{
    private readonly TempFolder data = new();
    private readonly SetClock clock = new();
    private readonly List<string> warnings = [];

    private string FileName => data[StoreFile.Name];

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_store_written_by_version_0_1_still_opens_with_its_runs_limit_and_unfinished_study()
    {
        File.Copy(Repository.File("tests/Grains/Store/format-1.db"), FileName);
        BatchKey? run;
        using (var file = Open())
            run = await new ResultStore(file).NextAsync("0e12", 7);
        var options = Options(data.Path) with { Workspace = "work", Log = _ => { } };
        await using var lab = await EmbeddedLab.StartAsync(options, Cancellation);
        var study = Assert.Single(lab.Studies(null));

        Assert.Equal(new BatchKey("0e12", 7, 1), run);
        Assert.Equal(1, Sql.Run(data, "SELECT count(*) FROM runs WHERE data = x'010203ff' AND wall_seconds = 0.25"));
        Assert.Equal(5_000_000, Sql.Run(data, "SELECT value FROM settings WHERE name = 'limit'"));
        Assert.Equal(
            ("study-1", "Two wagons", "ada", 33, true), (study.Id, study.Title, study.Owner, study.Total, study.Resumed));
    }

    [Theory]
    [InlineData("PRAGMA application_id = 0x544E4C62; PRAGMA user_version = 2; CREATE TABLE later (x)", "from a newer TrainNetLab")]
    [InlineData("CREATE TABLE recipes (x)", "some other program's")]
    [InlineData(null, "is damaged")]
    public async Task A_file_that_this_version_cannot_use_is_refused_with_the_cure_and_left_whole(string? sql, string reason)
    {
        if (sql is null)
            File.WriteAllText(FileName, new string('x', 5_000));
        else
            Sql.Run(data, sql);
        byte[] before = File.ReadAllBytes(FileName);

        var error = await Assert.ThrowsAsync<InputException>(() => EmbeddedLab.StartAsync(Options(data.Path), Cancellation));

        Assert.StartsWith(FileName, error.Message);
        Assert.Contains(reason, error.Message);
        Assert.Contains("TRAINNETLAB_DATA", error.Message);
        Assert.Equal(before, File.ReadAllBytes(FileName));
    }

    [Fact]
    public async Task A_data_folder_that_is_a_file_is_refused()
    {
        using var file = new StoreFile(data.Write("taken", ""), warnings.Add, clock);
        Assert.Contains("cannot be opened", (await Assert.ThrowsAsync<InputException>(file.OpenAsync)).Message);
    }

    [Fact]
    public async Task Past_its_limit_the_store_forgets_the_runs_used_longest_ago_and_another_process_keeps_the_same_limit()
    {
        const int Limit = 1_000_000;
        using (var first = Open())
            await new ResultStore(first).LimitAsync(Limit);
        using (var file = Open())
        {
            var store = new ResultStore(file);
            for (int i = 0; i < 500; i++)
            {
                clock.Now += TimeSpan.FromHours(1);
                await store.WriteAsync(new BatchKey("a", i, 1), new byte[10_000]);
                Assert.NotNull(await store.ReadAsync(new BatchKey("a", 0, 1)));
            }

            Assert.Null(await store.ReadAsync(new BatchKey("a", 1, 1)));
            Assert.NotNull(await store.ReadAsync(new BatchKey("a", 440, 1)));
        }
        Assert.InRange(new FileInfo(FileName).Length, Limit * 0.8, Limit);
    }

    [Fact]
    public async Task Files_count_towards_the_limit_and_go_with_their_rows_or_with_a_deleted_database()
    {
        using (var file = Open())
        {
            var store = new ResultStore(file);
            await store.LimitAsync(1_000_000);
            for (int i = 0; i < 30; i++)
                await store.WriteAsync(new BatchKey("a", 10 * i, 10), new byte[100_000]);

            Assert.Equal(new BatchKey("a", 290, 10), await store.NextAsync("a", 295));
            Assert.Equal(new byte[100_000], await store.ReadAsync(new BatchKey("a", 290, 10)));
            Assert.InRange(Directory.GetFiles(data[BatchFiles.FolderName]).Length, 7, 9);
        }
        File.Delete(FileName);
        using (var file = Open())
            await file.OpenAsync();

        Assert.Empty(Directory.GetFiles(data[BatchFiles.FolderName]));
    }

    [Fact]
    public async Task A_run_larger_than_the_limit_is_not_kept()
    {
        using var file = Open();
        var store = new ResultStore(file);
        await store.LimitAsync(1_000_000);
        await store.WriteAsync(new BatchKey("a", 0, 1), new byte[2_000_000]);

        Assert.Null(await store.ReadAsync(new BatchKey("a", 0, 1)));
    }

    [Fact]
    public async Task Several_connections_can_create_and_fill_one_store_at_once()
    {
        await Task.WhenAll(Enumerable.Range(0, 6).Select(writer => Task.Factory.StartNew(async () =>
        {
            using var own = Open();
            var store = new ResultStore(own);
            for (int i = 0; i < 50; i++)
                await store.WriteAsync(new BatchKey(writer < 2 ? "shared" : $"own {writer}", i, 1), [(byte)i]);
        }, Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap()));

        Assert.Equal(5 * 50, Sql.Run(data, "SELECT count(*) FROM runs"));
    }

    [Fact]
    public async Task A_study_goes_on_with_one_warning_when_the_store_cannot_be_written()
    {
        using (var file = Open())
            await file.OpenAsync();
        Sql.Run(data, "CREATE TRIGGER disk BEFORE INSERT ON runs BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
        await using var lab = await EmbeddedLab.StartAsync(Options(data.Path) with { Log = warnings.Add }, Cancellation);

        Assert.Equal(20, (await RunAsync(lab.Runner, new Dice(), 20)).Draw.Values.Count);
        Assert.Contains("disk is full", Assert.Single(warnings));
    }

    [Fact]
    public async Task After_a_failed_write_stored_runs_are_still_found_and_writing_is_tried_again_later()
    {
        using var file = Open();
        var store = new ResultStore(file);
        await store.WriteAsync(new BatchKey("a", 0, 1), [1]);
        file.Command("PRAGMA query_only = ON").ExecuteNonQuery();
        clock.Now += TimeSpan.FromHours(1);

        Assert.NotNull(await store.ReadAsync(new BatchKey("a", 0, 1)));
        file.Command("PRAGMA query_only = OFF").ExecuteNonQuery();
        Assert.False(await store.WriteAsync(new BatchKey("a", 1, 1), [1]));
        clock.Now += TimeSpan.FromMinutes(1);
        Assert.True(await store.WriteAsync(new BatchKey("a", 1, 1), [1]));
    }

    [Theory]
    [InlineData("data = CAST(substr(data, 1, 7) || x'00' AS BLOB)")]
    [InlineData("data = substr(data, 1, 4)")]
    [InlineData("data = 'text'")]
    [InlineData("checksum = NULL")]
    [InlineData("checksum = checksum + 1")]
    [InlineData("(data, checksum) = (SELECT data, checksum FROM runs WHERE replication = 0)")]
    public async Task A_damaged_run_is_not_found_and_computing_it_again_mends_it(string damage)
    {
        using var file = Open();
        var store = new ResultStore(file);
        BatchKey key = new("a", 1, 1);
        await store.WriteAsync(new BatchKey("a", 0, 1), [9]);
        await store.WriteAsync(key, [1, 2, 3, 4, 5, 6, 7, 8]);
        Sql.Run(data, $"UPDATE runs SET {damage} WHERE replication = 1");

        Assert.Null(await store.ReadAsync(key));
        Assert.Contains("damaged run", Assert.Single(warnings));
        await store.WriteAsync(key, [7]);
        Assert.Equal([7], await store.ReadAsync(key));
    }

    [Fact]
    public async Task No_flipped_bit_anywhere_in_the_file_gives_a_wrong_run_or_a_crash()
    {
        var random = new Random(12);
        var runs = Enumerable.Range(0, 6).Select(i => new byte[100 << i]).ToList();
        using (var file = Open())
        {
            foreach (var (replication, run) in runs.Index())
            {
                random.NextBytes(run);
                await new ResultStore(file).WriteAsync(new BatchKey("a", replication, 1), run);
            }
        }
        byte[] sound = File.ReadAllBytes(FileName);
        int[] used = [.. sound.Index().Where(each => each.Item != 0).Select(each => each.Index)];
        int missed = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = [.. sound];
            damaged[used[random.Next(used.Length)]] ^= (byte)(1 << random.Next(8));
            using var copy = new TempFolder();
            File.WriteAllBytes(copy[StoreFile.Name], damaged);
            using var file = new StoreFile(copy.Path, _ => { }, clock);
            foreach (var (replication, run) in runs.Index())
            {
                var found = await new ResultStore(file).ReadAsync(new BatchKey("a", replication, 1));
                missed += found is null ? 1 : 0;
                Assert.True(found is null || found.SequenceEqual(run));
            }
        }
        Assert.InRange(missed, 200, 300 * runs.Count / 2);
    }

    [Fact]
    public async Task A_study_computes_only_its_damaged_run_again_and_gets_the_same_fingerprint()
    {
        await using var lab = await EmbeddedLab.StartAsync(Options(data.Path) with { Log = warnings.Add }, Cancellation);
        var dice = new Dice();
        var sound = await RunAsync(lab.Runner, dice, 5);
        Sql.Run(data, "UPDATE runs SET data = zeroblob(8) WHERE replication = 3");

        Assert.Equal(sound.Fingerprint, (await RunAsync(lab.Runner, dice, 5)).Fingerprint);
        await RunAsync(lab.Runner, dice, 5);
        Assert.Equal([3], dice.Cup.Started.Skip(5));
    }

    private StoreFile Open() => new(data.Path, warnings.Add, clock);

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
