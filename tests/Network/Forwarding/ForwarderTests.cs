namespace TrainNetLab.Tests;

public class ForwarderTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_forwarder_that_follows_the_planned_paths_gives_the_bytes_of_fixed_routes(bool keepsAnswers)
    {
        for (int seed = 1; seed < 40; seed += 2)
        {
            var network = RandomPorts.Network(seed);
            var plan = (network with { Flows = [.. network.Flows.Select(flow => flow with { RandomOffset = true, To = [flow.To[0]] })] })
                .Plan;
            Assert.Equal(Run(plan).Data, Run(plan with { Parts = [new Follower(plan, keepsAnswers)] }).Data);
        }

        static RunOutput Run(Plan plan) => new ScenarioRun(plan, 0).Run(TestContext.Current.CancellationToken);
    }

    private sealed class Follower(Plan plan, bool keepsAnswers) : IRunnablePart, IPartRun, IForwarder
    {
        public IEnumerable<string> Warnings => [];

        public IForwarder NewForwarder(RunContext run) => this;

        public IPartRun Start(ScenarioRun run) => this;

        public ISectionBuilder NewSection(Plan plan) => throw new NotSupportedException();

        public bool Decides(int route) => true;

        public bool Relays(int node) => plan.Topology.IsBridge(node);

        public bool Forward(in Ingress ingress, List<int> ports)
        {
            int node = ingress.Node;
            ports.AddRange(plan.Routes[ingress.Route].Hops.Select(hop => hop.Port).Where(port => plan.Topology.Ports[port].From == node));
            return keepsAnswers;
        }

        public void LinkChanged(int port, bool isUp)
        {
        }

        public void Finish()
        {
        }

        public void Write(BinaryWriter writer)
        {
        }

        public void WriteSections(BinaryWriter writer)
        {
        }
    }
}
