namespace TrainNetLab;

/// <summary>The names of a formation's nodes and rows. Consists and cars are counted from 0 here, and from 1 in the names.</summary>
internal static class FormationNames
{
    public const string Cameras = "cameras", Passengers = "passengers", Cab = "C1.cab";

    public static string Consist(int consist) => $"C{consist + 1}";

    public static string In(int consist, string name) => $"{Consist(consist)}.{name}";

    public static string Control(int consist) => In(consist, "control");

    public static string Device(int consist, int car, string kind, int number) => In(consist, $"car{car + 1}.{kind}{number + 1}");

    /// <summary>A car's switch, or its two.</summary>
    public static string[] Switches(this Formation formation, int consist, int car) => formation.Network == ConsistNetwork.Ring
        ? [In(consist, $"sw{car + 1}")]
        : [In(consist, $"sw{car + 1}a"), In(consist, $"sw{car + 1}b")];

    /// <summary>A backbone node, by its place in the line.</summary>
    public static string BackboneNode(this Formation formation, int place) => formation.OnBackbone(place, "etbn");

    /// <summary>The node's ports on the line, with its bypass relay.</summary>
    public static string Relay(this Formation formation, int place) => formation.OnBackbone(place, "relay");

    /// <summary>A cable from the backbone node at a place to the next.</summary>
    public static string Cable(int place, int cable) => $"etb{place + 1}{(char)('a' + cable)}";

    private static string OnBackbone(this Formation formation, int place, string kind) =>
        In(place / formation.Backbone.Nodes, $"{kind}{(place % formation.Backbone.Nodes) + 1}");
}
