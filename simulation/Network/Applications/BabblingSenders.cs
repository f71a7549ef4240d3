namespace TrainNetLab;

/// <summary>Keeps the extra flows of babbling senders silent, except while their faults last.</summary>
internal sealed class BabblingSenders(Datapath datapath) : IApplication
{
    public void Start()
    {
        var (plan, engine) = (datapath.Plan, datapath.Engine);
        var faults = Enumerable.Range(0, plan.Routes.Length).Where(route => plan.Routes[route].Flow.Babbling is not null)
            .GroupBy(route => plan.Routes[route].Flow.Babbling!);
        foreach (var (number, routes) in faults.Index())
        {
            var spans = FaultSchedule.Draw(routes.Key, engine.Duration, datapath.Context.Random($"babbling {number}"));
            Silence(true);
            FaultSchedule.Announce(engine, new Downtime(spans), Silence);

            void Silence(bool isSilent)
            {
                foreach (int route in routes)
                    datapath.Pause(route, isSilent);
            }
        }
    }
}
