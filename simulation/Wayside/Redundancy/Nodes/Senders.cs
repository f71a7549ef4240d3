namespace TrainNetLab.Wayside;

/// <summary>
/// Tells from supervision frames whose port a source address is. Linux gives each of a node's two ports an address of its own,
/// and announces the node from both. A RedBox announces each node behind it, and stays the sender of those frames.
/// </summary>
internal sealed class Senders
{
    private static readonly Correction RedBoxes =
        new(1, "A RedBox is the sender of its supervision frames, and not the node behind it that they announce.");

    private readonly Dictionary<MacAddress, Announcer> sources = [];

    public void Learn(RedundantFrame frame)
    {
        if (SupervisionFrame.Read(frame) is not var (node, redBox))
            return;
        var known = sources.GetValueOrDefault(frame.Source, new Announcer(node, redBox));
        known = sources[frame.Source] = new Announcer(known.OnlyNode == node ? node : null, redBox ?? known.RedBox);
        if (known.OnlyNode is null || known.RedBox is not null)
            RedBoxes.Note();
    }

    /// <summary>Two steps, since a second port may be known only by the first, and that by its RedBox.</summary>
    public MacAddress Of(MacAddress source) => OwnerOf(OwnerOf(source));

    private MacAddress OwnerOf(MacAddress source) => sources.GetValueOrDefault(source) switch
    {
        (var node, { } redBox) when redBox == source || node is null || !AnnouncesItself(node.Value) => redBox,
        ({ } node, _) => node,
        _ => source,
    };

    private bool AnnouncesItself(MacAddress node) => sources.GetValueOrDefault(node).OnlyNode == node;

    /// <param name="OnlyNode">The node that a source announces; null if it announces several.</param>
    /// <param name="RedBox">The RedBox that it names, if any.</param>
    private readonly record struct Announcer(MacAddress? OnlyNode, MacAddress? RedBox);
}
