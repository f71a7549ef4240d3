namespace TrainNetLab.Browser.Tests;

/// <summary>The topology editor's drawing. A canvas has no elements to find, so this asks Cytoscape what it has drawn, and where.</summary>
internal sealed class Canvas(Tab tab)
{
    // A node goes by its name, and a cable by its ends, as in "s1-s2".
    private const string Find = """
        const canvas = document.querySelector(".canvas"), name = node => node.id().replace(/^\w+:/, "");
        const found = canvas?._cyreg.cy.elements().not(".flow")
          .filter(each => part === (each.isNode() ? name(each) : `${name(each.source())}-${name(each.target())}`))[0];
        """;

    public async Task<(float X, float Y)> PlaceOf(string part)
    {
        var place = await tab.Page.WaitForFunctionAsync($$"""
            part => {
              {{Find}}
              const at = found && (found.isNode() ? found.renderedPosition() : found.renderedMidpoint());
              return at && [canvas.getBoundingClientRect().x + at.x, canvas.getBoundingClientRect().y + at.y];
            }
            """, part);
        float[] at = await place.JsonValueAsync<float[]>();
        return (at[0], at[1]);
    }

    public async Task Click(params string[] parts)
    {
        foreach (string part in parts)
        {
            var (x, y) = await PlaceOf(part);
            await tab.Page.Mouse.ClickAsync(x, y);
        }
    }

    public async Task Drag((float X, float Y) from, (float X, float Y) to)
    {
        await tab.Page.Mouse.MoveAsync(from.X, from.Y);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 3 });
        await tab.Page.Mouse.UpAsync();
    }

    /// <summary>Waits until a part is drawn with this label and, if one is given, in this class of the canvas's style.</summary>
    public Task Shows(string part, string label, string? look = null) => tab.Page.WaitForFunctionAsync($$"""
        ([part, label, look]) => {
          {{Find}}
          return found?.data("label") === label && (!look || found.hasClass(look));
        }
        """, new[] { part, label, look });

    public Task<int> Boxes() => tab[".canvas"].EvaluateAsync<int>("canvas => canvas._cyreg.cy.nodes().length");
}
