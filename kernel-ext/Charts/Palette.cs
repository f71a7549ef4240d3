namespace TrainNetLab.Interactive;

/// <summary>Gives each name a colour and remembers it. All are mid-tones, which read on white and on near-black.</summary>
internal static class Palette
{
    public const string Bad = "#d64545";
    public const string Good = "#2e9e5b";
    public const string Muted = "#8a8f98";

    // Red is kept for deadlines and faults.
    public static readonly string[] Colours =
    [
        "#3b82d9", "#e08a1e", "#1fa187", "#b05cc6", "#8c9a1f", "#e0679a",
        "#22a7c9", "#a9744a", "#7a72e8", "#55ad45", "#6f8aa3", "#c9a400",
    ];

    private static readonly Dictionary<string, string> Given = [];

    /// <summary>The name's colour. A new name gets the least used one, avoiding those already in its chart.</summary>
    public static string Of(string name, IEnumerable<string>? inChart = null)
    {
        lock (Given)
        {
            if (!Given.TryGetValue(name, out string? colour))
            {
                var free = Colours.Except(inChart ?? []).ToArray();
                Given[name] = colour = (free.Length > 0 ? free : Colours).MinBy(c => Given.Values.Count(given => given == c))!;
            }
            return colour;
        }
    }

    public static void Forget()
    {
        lock (Given)
            Given.Clear();
    }
}
