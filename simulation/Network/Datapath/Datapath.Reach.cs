namespace TrainNetLab;

internal sealed partial class Datapath
{
    /// <summary>Whether an unbroken way leads to one of a route's destinations now.</summary>
    public bool Reaches(int route, int destination)
    {
        var way = Plan.Routes[route].Hops;
        int? hop = 0;
        while (way[hop.Value].Destination != destination)
            hop++;
        while (hop is { } step && !Context.Faults.OfPort(way[step].Port).IsDownAt(Engine.Clock))
            hop = way[step].Parent;
        return hop is null;
    }
}
