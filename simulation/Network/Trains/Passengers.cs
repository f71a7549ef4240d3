using SimSharp;

namespace TrainNetLab;

/// <summary>The passengers of one run. Each laptop visits its entertainment server over TCP, while its wagon is entertained.</summary>
internal sealed class Passengers(ScenarioRun run, TrainLayout layout, Func<int, bool> isEntertained) : IApplication
{
    private long bytesOfOpenVisits;

    public void Start()
    {
        var series = layout.Series.ToDictionary(name => name, run.Plan.SeriesNamed);
        foreach (var (laptop, wagon) in layout.LaptopFlows)
        {
            foreach (var profile in layout.Train.WagonAt(wagon).Profiles)
                run.Engine.Process(Passenger(laptop, wagon, profile, series[profile.Name]));
        }
    }

    /// <summary>Starts visits at exponential intervals.</summary>
    private IEnumerable<Event> Passenger(int laptop, int wagon, PassengerProfile profile, int series)
    {
        var random = run.Context.Random($"{profile.Name} at {run.Plan.Routes[laptop].Flow.From}");
        while (true)
        {
            yield return run.Engine.Wait(random.Exponential(profile.Interval));
            long spread = profile.LargestExtra.Bytes - profile.SmallestExtra.Bytes + 1;
            var extras = Enumerable.Range(0, profile.Extras).Select(_ => profile.SmallestExtra.Bytes + random.Below(spread));
            long[] objects = [profile.Size.Bytes, .. extras];
            if (!isEntertained(wagon))
                continue;
            long bytes = PassengerLoad.BytesOfVisit(profile);
            if ((bytesOfOpenVisits += bytes) > PassengerLoad.MostBytes)
            {
                throw new InputException(
                    $"Scenario {run.Plan.Scenario.Name} stopped at {new Time(run.Engine.Clock)}: passengers' unfinished "
                    + $"visits take over {new Size(PassengerLoad.MostBytes)} of memory. {PassengerLoad.Cure}");
            }
            run.Engine.Process(Visit(laptop, wagon, profile, objects, series)).AddCallback(_ => bytesOfOpenVisits -= bytes);
        }
    }

    private IEnumerable<Event> Visit(int laptop, int wagon, PassengerProfile profile, long[] objects, int series)
    {
        long start = run.Engine.Clock;
        run.Datapath.Counters.Sent(series, start, 1);
        var (client, server) = run.Tcp.Connect(laptop);
        foreach (long size in objects)
        {
            client.End.Write(profile.Request.Bytes);
            yield return server.Read(profile.Request.Bytes);
            if (!isEntertained(wagon))
                yield break;
            server.End.Write(size);
            yield return client.Read(size);
        }
        run.Datapath.Counters.Received(series, start, run.Engine.Clock, objects.Sum());
    }
}
