namespace TrainNetLab;

/// <summary>A scenario's services and replies, as one of its parts.</summary>
internal sealed class ServicePart : IScenarioPart
{
    private ServicePart(int services) =>
        Summary = services == 0 ? "replies" : $"{services} {Figures.Noun(services, "service")}";

    public string Summary { get; }

    /// <summary>The part, if the scenario needs it.</summary>
    public static ServicePart? Of(Scenario scenario) =>
        scenario.Services is { IsDefault: false, IsEmpty: true } && (scenario.Flows.IsDefault || !scenario.Flows.Any(IsServed))
            ? null
            : new ServicePart(scenario.Services.IsDefault ? 0 : scenario.Services.Length);

    public IPlannedPart? AddTo(NetworkLayout layout, Scenario scenario, Review review) =>
        ServiceRules.Check(review, scenario, layout) ? new Planned(scenario, new ServiceLayout(scenario, layout)) : null;

    private static bool IsServed(Flow? flow) =>
        flow is not (null or { ReplyTo: null, Processing.Picoseconds: 0, LoopDeadline: null, Trdp: null });

    private sealed class Planned(Scenario scenario, ServiceLayout layout) : IRunnablePart
    {
        public IEnumerable<string> Warnings => [];

        public IEnumerable<int> IdleRoutes(Plan plan) => layout.IdleRoutes(new SettledServices(plan, layout.Services));

        public IPartRun Start(ScenarioRun run) => new Running(run, layout);

        public ISectionBuilder NewSection(Plan plan) => new Totals(scenario);

        /// <summary>Two watchdogs arrive at most a period and one's longest delay apart.</summary>
        public IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds)
        {
            foreach (var service in scenario.Services)
            {
                if (bounds.TryGetValue(service.WatchdogRow, out var delay) && !(delay + service.Watchdog < service.Silence))
                {
                    yield return $"A watchdog of {service.Name} can be late enough to cause a false takeover, whose traffic these bounds "
                        + "leave out. A priority for the service can rule that out.";
                }
            }
            bool changesHands = scenario.Faults.Any(fault => !fault.IsPermanent);
            if (changesHands && layout.Flows.Any(flow => flow.From.Service is not null && layout.Replies.Contains(flow.Written.Name)))
                yield return "When a service that sends requests changes hands, two replies can come closer than these bounds allow for.";
        }
    }

    private sealed class Running : IPartRun, IServiceView
    {
        private readonly Datapath datapath;
        private readonly ServiceRun[] services;
        private readonly ILookup<int?, ServedFlowRun> flowsFrom;
        private readonly bool hasFaults;

        public Running(ScenarioRun run, ServiceLayout layout)
        {
            (datapath, hasFaults) = (run.Datapath, run.Plan.Faults.Count > 0);
            services = [.. layout.Services.Select(service => new ServiceRun(datapath, service))];
            Array.ForEach(services, run.Install);
            var flows = layout.Flows.ToDictionary(flow => flow, flow => new ServedFlowRun(datapath, run.Processes, flow, this));
            flowsFrom = flows.ToLookup(flow => flow.Key.From.Service, flow => flow.Value);
            foreach (var (flow, running) in flows)
            {
                running.Replies.AddRange(layout.Replies[flow.Written.Name].Select(reply => flows[reply]));
                if (flow.From.Service is not { } source)
                    continue;
                services[source].Changed += Silence;
                Silence();

                void Silence() => datapath.SetSourceDown(flow.FirstRoute, services[source].Acting == 0);
            }
        }

        public bool Acts(int service, int server) => services[service].Acts(server);

        public bool Reaches(int route, int destination) => !hasFaults || datapath.Reaches(route, destination);

        public void Finish() => Array.ForEach(services, service => service.Finish());

        public void Write(BinaryWriter writer)
        {
            foreach (var (index, service) in services.Index())
            {
                writer.WriteAll(service.Takeovers, service.FalseTakeovers, flowsFrom[index].Sum(flow => flow.Duplicates),
                    service.SlowestDetection + 1, service.Undriven, service.DoublyDriven);
            }
        }

        public void WriteSections(BinaryWriter writer)
        {
        }
    }

    private sealed record OneRun(long Takeovers, long FalseTakeovers, long Duplicates, long Detection, long Undriven, long DoublyDriven);

    private sealed class Totals(Scenario scenario) : ISectionBuilder
    {
        private readonly List<OneRun>[] runs = [.. scenario.Services.Select(_ => new List<OneRun>())];

        public void Add(BinaryReader run)
        {
            foreach (var service in runs)
                service.Add(new OneRun(run.Next(), run.Next(), run.Next(), run.Next() - 1, run.Next(), run.Next()));
        }

        public void Add(RunSections sections)
        {
        }

        public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds) =>
            new ServiceSection([.. scenario.Services.Zip(runs, (service, all) => new ServiceResult
            {
                Name = service.Name,
                Takeovers = all.Sum(run => run.Takeovers),
                FalseTakeovers = all.Sum(run => run.FalseTakeovers),
                Duplicates = all.Sum(run => run.Duplicates),
                DetectionTime = new Estimate(all.Select(run => run.Detection < 0 ? double.NaN : run.Detection / 1e9), "ms"),
                UndrivenTime = new Estimate(all.Select(run => run.Undriven / 1e9), "ms"),
                DoublyDrivenTime = new Estimate(all.Select(run => run.DoublyDriven / 1e9), "ms"),
            })]);
    }
}
