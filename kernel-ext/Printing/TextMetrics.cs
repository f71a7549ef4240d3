namespace TrainNetLab.Interactive;

/// <summary>
/// Estimates how wide a text is in a browser's sans-serif font. <see cref="Fonts"/> measures it instead, but needs Skia.
/// </summary>
internal class TextMetrics
{
    /// <summary>The families that an SVG file asks its reader for.</summary>
    public virtual string Families => "Helvetica, Arial, sans-serif";

    public virtual double Width(string text, double size, bool isBold) =>
        size * (isBold ? 1.1 : 1) * text.Sum(letter => letter switch
    {
        _ when " .,:;'()[]|!fijlrtI".Contains(letter) => 0.34,
        'm' or 'w' or 'M' or 'W' or '%' or > '\u2000' => 1,
        _ => char.IsUpper(letter) ? 0.72 : 0.58,
    });
}
