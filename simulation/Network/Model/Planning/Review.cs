using System.Globalization;

namespace TrainNetLab;

/// <summary>Collects what is wrong with a scenario, so that the user learns of everything at once.</summary>
internal sealed class Review
{
    /// <summary>Suggesting a name compares it with every known one, so only the problems that are shown get a suggestion.</summary>
    private const int MostSuggestions = 100;

    public List<Problem> Problems { get; } = [];

    /// <summary>Starts on one part, which the messages call <paramref name="label"/>.</summary>
    public Part Of(IWritten part, string label) => new(this, part.Origin, label);

    internal readonly record struct Part(Review Review, Origin Origin, string Label)
    {
        /// <summary>Reports a property unless it is <paramref name="fine"/>. The complaint follows the part's label.</summary>
        public bool Require(bool fine, string property, string complaint)
        {
            if (!fine)
                Add(property, complaint);
            return fine;
        }

        public void Add(string property, string complaint) => Review.Problems.Add(Origin.Problem(property, $"{Label} {complaint}"));

        public bool Range(string property, long? value, long least, long most) => Range(property, value, least, most, n => $"{n:N0}");

        public bool Range(string property, Time? value, Time least, Time most) =>
            Range(property, value?.Picoseconds, least.Picoseconds, most.Picoseconds,
                n => n == Time.Horizon ? (FormattableString)$"the clock's 36 days" : $"{new Time(n)}");

        public bool Range(string property, Size? value, long least, long most) =>
            Range(property, value?.Bytes, least, most, n => $"{new Size(n)}");

        public bool Positive(string property, Time? value) => Range(property, value, new Time(1), new Time(Time.Horizon));

        public bool NotNegative(string property, Time? value) => Range(property, value, Time.Zero, new Time(Time.Horizon));

        public bool Rate(string property, BitRate value) =>
            Range(property, value.BitsPerSecond, 1, Limits.Rate.BitsPerSecond, n => $"{new BitRate(n)}");

        public bool Rate(string property, FrameRate? value) =>
            Range(property, value?.FramesPerSecond, 1, Time.PerSecond, n => $"{new FrameRate(n)}");

        public bool Cable(string property, Length? value) =>
            Range(property, value?.Millimetres, 0, Limits.Latency.Picoseconds / 5, n => $"{new Length(n)}");

        public void Chance(string property, double value) => Require(value is >= 0 and <= 1, property,
            string.Create(CultureInfo.InvariantCulture, $"has {Keys.Of(property)} {value}. Give a probability from 0 to 1, such as 0.01."));

        /// <summary>C# lets any number be cast to an enum.</summary>
        public void Choice<T>(string property, T value) where T : struct, Enum
        {
            if (!Enum.IsDefined(value))
                Add(property, $"has {Keys.Of(property)} {value}. Use one of: {string.Join(", ", Enum.GetNames<T>())}.");
        }

        /// <summary>The index of a node that a property names.</summary>
        public int? Node(string property, string name, Topology topology)
        {
            int? node = topology.Find(name);
            if (node is null)
            {
                string cure = Review.Problems.Count < MostSuggestions ? Spelling.Suggest(name, topology.Names) : "Add it to the nodes.";
                Add(property, $"names the node \"{name}\", which does not exist. {cure}");
            }
            return node;
        }

        private bool Range(string property, long? value, long least, long most, Func<long, FormattableString> text)
        {
            if (value is not { } given || (given >= least && given <= most))
                return true;
            string cure = given > most ? $"at most {Text(most)}" : given <= 0 && least == 1 ? "more than zero" : $"at least {Text(least)}";
            Add(property, $"has {Keys.Of(property)} {Text(given)}. Give {cure}.");
            return false;

            string Text(long count) => FormattableString.Invariant(text(count));
        }
    }
}
