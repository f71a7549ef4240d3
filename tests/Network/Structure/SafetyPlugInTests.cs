namespace TrainNetLab.Tests;

/// <summary>These tests refer to the network library alone.</summary>
public class SafetyPlugInTests
{
    [Fact]
    public void Without_the_wayside_library_a_safety_connection_is_refused_with_the_package_to_add() => Assert.Contains(
        "Add the package TrainNetLab.Wayside",
        Assert.Throws<InputException>(() => Scenario.Parse("""
            nodes: [{ name: a }, { name: b }]
            links: [{ from: a, to: b, rate: 1 Gbps }]
            safety: [{ name: c, protocol: rssp1, from: a, to: b }]
            """)).Message);
}
