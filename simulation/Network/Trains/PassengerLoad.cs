namespace TrainNetLab;

/// <summary>What passengers ask of a wagon's Wi-Fi, by arithmetic. Visits that it cannot serve pile up, and each holds memory.</summary>
internal static class PassengerLoad
{
    /// <summary>The memory that a run's unfinished visits may take.</summary>
    public const long MostBytes = 1_000_000_000;

    public const string Cure = "Lengthen the profiles' intervals, give them fewer extras, or shorten the run.";

    /// <summary>A connection with its process, and the size of each object.</summary>
    public static long BytesOfVisit(PassengerProfile profile) => 1_500 + (8L * profile.Extras);

    public static bool Check(Review review, Train train, Time duration)
    {
        var piles = (
            from wagon in Wagons(train)
            let unserved = Math.Max(0, 1 - (1 / Share(wagon)))
            from profile in wagon.Profiles
            select (Visits: wagon.Laptops * (duration / profile.Interval) * unserved, Profile: profile)).ToList();
        double bytes = piles.Sum(pile => pile.Visits * BytesOfVisit(pile.Profile));
        return review.Of(train, "the train").Require(bytes <= MostBytes, nameof(train.Wagon),
            $"has passengers who would leave about {Figures.Text(Math.Round(piles.Sum(pile => pile.Visits)))} visits unfinished, since the "
            + $"Wi-Fi cannot serve them. Those would take over {new Size(MostBytes)} of memory. {Cure}");
    }

    public static IEnumerable<string> Warnings(Train train) => Wagons(train).Select(Share).Index().Where(wagon => wagon.Item > 1)
        .Select(wagon => FormattableString.Invariant(
            $"The Wi-Fi of wagon {wagon.Index + 1} is overloaded: its passengers need about {wagon.Item * 100:N0}% of its time. ")
            + "Response times count only the visits that end. Lengthen the profiles' intervals, or give fewer laptops.");

    private static IEnumerable<Wagon> Wagons(Train train) => Enumerable.Range(0, train.Wagons).Select(train.WagonAt);

    /// <summary>The share of the channel that data takes at the least: no ACKs of TCP, no collisions.</summary>
    private static double Share(Wagon wagon)
    {
        var timing = new WifiTiming(wagon.AccessPoint);
        return wagon.Laptops * wagon.Profiles.Sum(profile => (
            ((1.0 + profile.Extras) * Airtime(profile.Request.Bytes)) + Airtime(profile.Size.Bytes)
            + (profile.Extras * Airtime((profile.SmallestExtra.Bytes + profile.LargestExtra.Bytes) / 2))) / profile.Interval.Picoseconds);

        double Airtime(long bytes) =>
            Math.Max(1, (double)bytes / Wire.TcpData) * timing.UncontendedTurn((int)Math.Min(bytes, Wire.TcpData) + Wire.TcpOverhead);
    }
}
