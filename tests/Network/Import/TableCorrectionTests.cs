namespace TrainNetLab.Tests;

public sealed class TableCorrectionTests
{
    [Theory]
    [InlineData("Loss rate (%)", "0%", true)]
    [InlineData("Loss rate %", "General", true)]
    [InlineData("Length (m)", "0.0\" km\"", true)]
    [InlineData("Loss rate", "0%", false)]
    [InlineData("Loss rate (%)", "0.00", false)]
    [InlineData("Length (m)", "0.0\" m\"", false)]
    public void A_correction_is_noted_only_where_the_first_release_read_another_number(
        string header, string format, bool corrected)
    {
        using var folder = new TempFolder();
        string path = Workbook.Write(
            folder["x.xlsx"], ("Links", [["from", "to", "rate", header], ["a", "b", "1 Gbps", (0.5, format)]]));
        var (thread, noted) = (Environment.CurrentManagedThreadId, false);

        Correction.Noted += Record;
        Sheet.Read(path, "links", ScenarioColumns.Of(typeof(Link)), 1);
        Correction.Noted -= Record;

        Assert.Equal(corrected, noted);

        // Other tests read tables meanwhile.
        void Record(Correction _)
        {
            if (Environment.CurrentManagedThreadId == thread)
                noted = true;
        }
    }
}
