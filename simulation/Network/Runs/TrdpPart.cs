namespace TrainNetLab;

/// <summary>
/// A scenario's telegrams, as one of its parts. Their flows are laid out and run by the services' part, which comes first.
/// </summary>
internal sealed class TrdpPart(IReadOnlyList<Telegram> telegrams) : IScenarioPart, IRunnablePart
{
    public string Summary => $"{telegrams.Count} {Figures.Noun(telegrams.Count, "telegram")}";

    public IEnumerable<string> Warnings => TelegramRules.Warnings(telegrams);

    /// <summary>The part, if the scenario needs it.</summary>
    public static TrdpPart? Of(Scenario scenario) => scenario.Telegrams.IsDefaultOrEmpty ? null : new(scenario.Telegrams);

    public IPlannedPart AddTo(NetworkLayout layout, Scenario scenario, Review review) => this;

    public IPartRun Start(ScenarioRun run) => new Running(run, telegrams);

    public ISectionBuilder NewSection(Plan plan) => new Totals(telegrams);

    public IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds) => telegrams.Any(IsRequest)
        ? ["These bounds leave out the retries of message data, and take confirmations to be a cycle apart."]
        : [];

    private static bool IsRequest(Telegram telegram) => telegram.Pattern == TelegramPattern.Request;

    private sealed class Running : IPartRun
    {
        private readonly List<Subscriptions> subscriptions = [];
        private readonly List<Calls> calls = [];

        public Running(ScenarioRun run, IReadOnlyList<Telegram> telegrams)
        {
            var carriers = run.Plan.Routes.Index().Where(route => route.Item.Flow is { Trdp: not null, Variant.Index: 0 })
                .ToDictionary(route => route.Item.Flow.Name, route => ServedFlowRun.Of(run.Processes, route.Index));
            foreach (var telegram in telegrams)
            {
                var legs = TelegramLeg.Of(telegram).Select(leg => carriers[leg.Name]).ToList();
                if (IsRequest(telegram))
                {
                    calls.Add(new Calls(run.Datapath, legs));
                    continue;
                }
                if (legs is [var pull, _])
                    _ = new TrdpLegRun(pull);
                subscriptions.Add(new Subscriptions(run.Context, legs[^1], run.Sources.Offsets[legs[0].Flow.FirstRoute]));
            }
        }

        public void Finish()
        {
        }

        public void Write(BinaryWriter writer)
        {
            byte[] seen = RunBytes.Of(block =>
            {
                var numbers = new NumberWriter(block, stackalloc byte[1024]);
                foreach (var subscription in subscriptions)
                    subscription.Write(ref numbers);
                numbers.Flush();
            });
            writer.WriteAll(seen.Length);
            writer.Write(seen);
            calls.ForEach(one => one.Write(writer));
        }

        public void WriteSections(BinaryWriter writer)
        {
        }
    }

    private sealed class Totals : ISectionBuilder
    {
        private readonly List<(Telegram Telegram, string Node)> subscribers;
        private readonly List<Telegram> requests;
        private readonly SubscriberCounts[] seen;
        private readonly CallCounts[] called;

        public Totals(IReadOnlyList<Telegram> telegrams)
        {
            requests = [.. telegrams.Where(IsRequest)];
            subscribers = [.. telegrams.Where(one => !IsRequest(one)).SelectMany(one => one.To, (one, node) => (one, node))];
            (seen, called) = ([.. subscribers.Select(_ => SubscriberCounts.Empty)], new CallCounts[requests.Count]);
        }

        public void Add(BinaryReader run)
        {
            var numbers = new NumberReader(run.ReadBytes((int)run.Next()));
            foreach (ref var counts in seen.AsSpan())
                counts.Add(ref numbers);
            foreach (ref var counts in called.AsSpan())
                counts.Add(run);
        }

        public void Add(RunSections sections)
        {
        }

        public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds)
        {
            var named = rows.DistinctBy(row => row.Name).ToDictionary(row => row.Name);
            return new TrdpResult(
                [.. subscribers.Zip(seen, (one, counts) =>
                    new SubscriberResult(one.Telegram, one.Node, counts) { CountedTime = seconds * 1e12 })],
                [.. requests.Zip(called, (one, counts) => new CallResult(one, named[Flow.LoopRowOf(TelegramLeg.Of(one)[1].Name)], counts))])
            {
                Flows = subscribers.Select(one => one.Telegram.Name).Distinct().ToDictionary(name => name, name => named[name]),
            };
        }
    }
}
