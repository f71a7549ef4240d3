namespace TrainNetLab.Tests;

public sealed class TsnkitScheduleTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_written_schedule_reads_back_with_the_same_delays()
    {
        var schedule = MeshedNetwork.Make(40, seed: 2).Schedule(7);
        schedule.SaveTsnkit(folder["mesh"]);
        var read = Load("mesh-topology.csv", "mesh-streams.csv").WithTsnkitSchedule(folder["mesh"]);
        var (before, after) = (schedule.Scenario.Result(), read.Result());
        Assert.Empty(read.ImportWarnings);
        Assert.All(Enumerable.Range(0, 40), i => Assert.Equal(before[$"f{i}"].Delay!.Max, after[$"{i}"].Delay!.Max));
    }

    [Fact]
    public void The_sample_of_tsnkit_gets_a_schedule()
    {
        File.Copy(Outside.File("tsnkit/topology.csv"), folder["topology.csv"]);
        File.Copy(Outside.File("tsnkit/streams.csv"), folder["streams.csv"]);
        var result = Load("topology.csv", "streams.csv").Schedule(0).Scenario.Result();
        Assert.All(result.Flows, flow => Assert.Equal((flow.Delay!.Min, 0, 0), (flow.Delay.Max, flow.Late, flow.Dropped)));
    }

    [Fact]
    public void Windows_without_preambles_shorten_the_frames_and_say_so()
    {
        var read = Line().WithTsnkitSchedule(folder["ls"]);
        Assert.Contains("20 B shorter", Assert.Single(read.ImportWarnings).Message);
        // tsnkit has the frame end at 3600 + 1600 ns. Its last 12 B are now the gap.
        Assert.Equal(5_104.Nanoseconds(), read.Result()["0"].Delay!.Max);
    }

    [Theory]
    [InlineData("QUEUE", "stream,frame,link,queue\n0,0,\"(1, 0)\",0\n0,0,\"(0, 2)\",1\n", "ls-QUEUE.csv:3: stream 0 has a second queue")]
    [InlineData("OFFSET", "stream,frame,offset\n5,0,0\n", "has no flow \"5\"")]
    [InlineData("ROUTE", "stream,link\n0,\"(1, 0)\"\n", "no path from 1 to 2")]
    [InlineData("GCL", "link,queue,start,end,cycle\n\"(1, 2)\",0,0,1600,500000\n", "has no link (1, 2)")]
    [InlineData("GCL", "link,queue,start,end,cycle\n\"(1, 0)\",9,0,1600,500000\n", "the queue is \"9\"")]
    public void Bad_files_are_refused_at_their_place(string kind, string text, string message)
    {
        var line = Line();
        folder.Write($"ls-{kind}.csv", text);
        Assert.Contains(message, Assert.Throws<InputException>(() => line.WithTsnkitSchedule(folder["ls"])).Message);
    }

    private Scenario Line()
    {
        folder.Write("topology.csv", "link,q_num,rate,t_proc,t_prop\n\"(0, 1)\",8,1,2000,0\n\"(0, 2)\",8,1,2000,0\n");
        folder.Write("streams.csv", "stream,src,dst,size,period,deadline,jitter\n0,1,[2],200,500000,500000,0\n");
        folder.Write("ls-GCL.csv", "link,queue,start,end,cycle\n\"(1, 0)\",0,1000,2600,500000\n\"(0, 2)\",0,4600,6200,500000\n");
        folder.Write("ls-OFFSET.csv", "stream,frame,offset\n0,0,1000\n");
        folder.Write("ls-QUEUE.csv", "stream,frame,link,queue\n0,0,\"(1, 0)\",0\n0,0,\"(0, 2)\",0\n");
        folder.Write("ls-ROUTE.csv", "stream,link\n0,\"(0, 2)\"\n0,\"(1, 0)\"\n");
        return Load("topology.csv", "streams.csv");
    }

    private Scenario Load(string topology, string streams) =>
        Scenario.Load(folder.Write("net.yaml", $"format: 1\nname: net\nduration: 12 ms\nlinks: {topology}\nflows: {streams}\n"));
}
