namespace TrainNetLab;

/// <summary>What telegrams must satisfy. Their nodes, paths and buckets are checked as those of their flows.</summary>
internal static class TelegramRules
{
    private const int MostRetries = 10;

    /// <summary>A message-data header states its time-out in microseconds, in 32 bits.</summary>
    private static readonly Time LongestTimeout = 1.Hours();

    public static bool Check(Review review, Scenario scenario)
    {
        int before = review.Problems.Count;
        HashSet<string> names = [];
        foreach (var telegram in NullRules.Items(review.Of(scenario, "the scenario"), nameof(scenario.Telegrams), scenario.Telegrams))
        {
            var part = review.Of(telegram, telegram.Name is null ? "a telegram" : $"telegram {telegram.Name}");
            if (NullRules.Given(part, nameof(telegram.Name), telegram.Name))
                NetworkRules.CheckName(part, telegram.Name!, isFirst: names.Add(telegram.Name!));
            NullRules.Given(part, nameof(telegram.From), telegram.From);
            NullRules.Items(part, nameof(telegram.Path), telegram.Path);
            part.Require(!NullRules.Items(part, nameof(telegram.To), telegram.To).IsEmpty, nameof(telegram.To),
                "has no subscriber or replier. Name one.");
            part.Range(nameof(telegram.ComId), telegram.ComId, 1, uint.MaxValue);
            part.Choice(nameof(telegram.Pattern), telegram.Pattern);
            CheckSize(part, telegram);
            CheckTimes(part, telegram);
            CheckPattern(part, telegram);
        }
        return review.Problems.Count == before;
    }

    public static IEnumerable<string> Warnings(IEnumerable<Telegram> telegrams) =>
        from telegram in telegrams
        where telegram.IsProcessData && telegram.TimeoutInForce <= telegram.Cycle
        select $"Telegram {telegram.Name} has a cycle of {telegram.Cycle} and a timeout of {telegram.TimeoutInForce}, so its "
            + "subscribers can time out with nothing lost. Give a timeout of a few cycles.";

    private static void CheckSize(Review.Part part, Telegram telegram)
    {
        int most = telegram.IsProcessData ? TrdpFrame.LargestProcessData : TrdpFrame.LargestMessageData;
        part.Require(telegram.Size is null != telegram.Data is null, nameof(telegram.Size),
            "needs either a size, such as \"size: 64 B\", or its data. Give one of the two.");
        part.Range(nameof(telegram.Size), telegram.Size, 0, most);
        part.Range(nameof(telegram.Reply), telegram.Reply, 0, TrdpFrame.LargestMessageData);
        part.Require(telegram.Data is not { } hex || (hex.Length % 2 == 0 && hex.Length <= 2 * most && hex.All(char.IsAsciiHexDigit)),
            nameof(telegram.Data), $"has data that is not up to {most} bytes in hexadecimal. Write two digits for each, as in 646f6f72.");
    }

    private static void CheckTimes(Review.Part part, Telegram telegram)
    {
        part.Require(telegram.Cycle is not null, nameof(telegram.Cycle), "has no cycle. Give one, such as \"cycle: 20 ms\".");
        part.Positive(nameof(telegram.Cycle), telegram.Cycle);
        part.Positive(nameof(telegram.Deadline), telegram.Deadline);
        part.Range(nameof(telegram.Priority), telegram.Priority, 0, 7);
        part.Range(nameof(telegram.Timeout), telegram.Timeout, 1.Microseconds(), LongestTimeout);
        part.Range(nameof(telegram.ConfirmTimeout), telegram.ConfirmTimeout, 1.Microseconds(), LongestTimeout);
        part.Range(nameof(telegram.Retries), telegram.Retries, 0, MostRetries);
    }

    private static void CheckPattern(Review.Part part, Telegram telegram)
    {
        bool isRequest = telegram.Pattern == TelegramPattern.Request, isPull = telegram.Pattern == TelegramPattern.Pull;
        Only(isRequest || telegram.Reply is null, nameof(telegram.Reply), "a request");
        Only(isRequest || telegram.Retries is null, nameof(telegram.Retries), "a request");
        Only(isRequest || !telegram.Confirm, nameof(telegram.Confirm), "a request");
        Only(isRequest || isPull || telegram.Processing == Time.Zero, nameof(telegram.Processing), "a pull or a request");
        Only(telegram.Pattern != TelegramPattern.Notify || telegram.Timeout is null, nameof(telegram.Timeout), "process data or a request");
        part.Require(telegram.Confirm || telegram.ConfirmTimeout is null, nameof(telegram.ConfirmTimeout),
            "has a confirm-timeout, and asks for no confirmation. Add \"confirm: true\", or remove it.");
        part.Require(!isRequest || telegram.To.IsDefault || telegram.To.Length <= 1, nameof(telegram.To),
            "is a request to several repliers, which is not modelled. Give a telegram for each.");

        void Only(bool fine, string property, string owner) =>
            part.Require(fine, property, $"has {Keys.Of(property)}, which only {owner} has. Remove it, or change the pattern.");
    }
}
