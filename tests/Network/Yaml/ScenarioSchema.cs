using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace TrainNetLab.Tests;

/// <summary>Makes the JSON Schema of the scenario format from the records and their documentation.</summary>
internal sealed partial class ScenarioSchema
{
    private static readonly Dictionary<string, XElement> Documentation =
        XDocument.Load(Path.ChangeExtension(typeof(Scenario).Assembly.Location, ".xml")).Descendants("member")
            .ToDictionary(member => (string)member.Attribute("name")!);

    private readonly JsonObject definitions = [];

    public static JsonObject Make()
    {
        var maker = new ScenarioSchema();
        var properties = maker.Properties(Shape.Of(typeof(Scenario)));
        properties.Insert(
            0, "format", new JsonObject { ["description"] = "The version of this format.", ["const"] = ScenarioReader.Format });
        properties[PositionsKey.Key] = JsonNode.Parse("""
            { "description": "Where pictures draw each node: its name, then pixels to the right and down. They change no result.",
              "type": "object", "additionalProperties": { "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 2 } }
            """);
        return new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "TrainNetLab scenario",
            ["type"] = "object",
            ["properties"] = properties,
            ["patternProperties"] = new JsonObject { ["^x-"] = true },
            ["additionalProperties"] = false,
            ["definitions"] = maker.definitions,
        };
    }

    private JsonObject Properties(Shape shape) =>
        new(shape.Members.Select(member => KeyValuePair.Create(member.Key, (JsonNode?)Described(member))));

    private JsonObject Described(Member member)
    {
        List<JsonNode> forms =
        [
            member.IsList ? new JsonObject { ["type"] = "array", ["items"] = Item(member) }
            : member.IsPaths ? Paths()
            : member.IsByPriority ? ByPriority(member)
            : Item(member),
        ];
        if (member is { IsList: true, Scalar: not null })
            forms.Add(Item(member));
        if (member is { Scalar: null, Property.Name: nameof(Scenario.Nodes) or nameof(Scenario.Links) or nameof(Scenario.Flows) })
        {
            forms.Add(new JsonObject { ["type"] = "string", ["description"] = "A CSV file or a workbook, such as plan.xlsx#Streams." });
            forms.Add(Define(nameof(TableFile), () => Record(Shape.Of(typeof(TableFile)), null, named: true)));
        }
        if (member.Type == typeof(Telegram))
        {
            var file = new JsonObject { ["type"] = "string", ["description"] = "A TCNOpen device configuration." };
            forms = [new JsonObject { ["type"] = "array", ["items"] = new JsonObject { ["anyOf"] = new JsonArray(Item(member), file) } }];
            forms.Add(file.DeepClone());
        }
        if (member.Type == typeof(TrafficTrace))
        {
            forms.Add(new JsonObject { ["type"] = "string", ["description"] = "A CSV file, a workbook or a capture." });
            forms.Add(Record(Shape.Of(typeof(TraceFile)), null, named: true));
        }
        if (member.Type == typeof(TimeDistribution))
            forms.Add(Item(Shape.Of(typeof(Flow))[nameof(Flow.Period)]!));
        if (member.IsOffset)
            forms.Add(new JsonObject { ["type"] = "string", ["pattern"] = "^(.+\\+ *)?random$", ["examples"] = new JsonArray("random") });
        if (member.IsNullable && member.Type != typeof(string))
            forms.Add(new JsonObject { ["enum"] = new JsonArray("none", null) });
        var owner = member.Property.DeclaringType!;
        string description = Summary($"P:{owner.Namespace}.{owner.Name}.{member.Property.Name}");
        // Draft 7 passes over the siblings of a reference.
        var schema = forms is [JsonObject only] && !only.ContainsKey("$ref") ? only : new() { ["anyOf"] = new JsonArray([.. forms]) };
        schema.Insert(0, "description", description);
        return schema;
    }

    private static JsonObject Paths() => new()
    {
        ["type"] = new JsonArray("array", "string"),
        ["pattern"] = $"^{FlowPaths.DisjointWord}$",
        ["examples"] = new JsonArray(FlowPaths.DisjointWord),
        ["items"] = new JsonObject { ["type"] = "array", ["items"] = new JsonObject { ["type"] = new JsonArray("string", "integer") } },
    };

    private JsonObject ByPriority(Member member) => new()
    {
        ["type"] = "object",
        ["patternProperties"] = new JsonObject { ["^[0-7]$"] = Item(member) },
        ["additionalProperties"] = false,
    };

    private JsonObject Item(Member member) => member.Scalar switch
    {
        null => Define(member.Type.Name + (member.DefaultName is null ? "" : "OfWagon"), () => Family(member)),
        { Choices: { } choices } => new()
        {
            ["enum"] = Strings(choices),
            ["enumDescriptions"] =
                Strings(choices.Select(choice => Summary($"F:{member.Type.FullName}.{member.Scalar.Read(choice).Value}"))),
        },
        { Examples: { } examples } => new() { ["type"] = "string", ["examples"] = Strings(examples) },
        { Units: { } units } => Define(member.Type.Name, () => new()
        {
            ["type"] = new JsonArray("string", "integer"),
            ["pattern"] = $"^-?[0-9][0-9.,eE+ -]*({string.Join('|', units.Spellings)})$",
            ["examples"] = Strings(units.Names.Select(unit => $"1 {unit}")),
            ["minimum"] = 0,
            ["maximum"] = 0,
        }),
        _ when member.Type == typeof(string) => new() { ["type"] = new JsonArray("string", "integer") },
        _ => new() { ["type"] = member.Type == typeof(bool) ? "boolean" : member.Type == typeof(double) ? "number" : "integer" },
    };

    private JsonObject Family(Member member) => Shape.Of(member.Type).Kinds is [_, ..] kinds
        ? new() { ["anyOf"] = new JsonArray([.. kinds.Select(kind => Record(Shape.Of(kind.Type), kind.Name, named: true))]) }
        : Record(Shape.Of(member.Type), null, named: member.DefaultName is null);

    private JsonObject Record(Shape shape, string? kind, bool named)
    {
        var properties = Properties(shape);
        var required = shape.Members.Where(member => member.IsRequired && named).Select(member => member.Key).ToList();
        if (kind is not null)
            properties[Shape.KindKey] = new JsonObject { ["description"] = "Its kind, which decides its other keys.", ["const"] = kind };
        if (kind is not (null or Shape.PlainKind))
            required.Add(Shape.KindKey);
        return new()
        {
            ["type"] = "object",
            ["required"] = Strings(required),
            ["properties"] = properties,
            ["additionalProperties"] = false
        };
    }

    private JsonObject Define(string name, Func<JsonObject> make)
    {
        if (!definitions.ContainsKey(name))
            definitions[name] = make();
        return new() { ["$ref"] = $"#/definitions/{name}" };
    }

    private static JsonArray Strings(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static string Summary(string id)
    {
        var summary = Documentation[id].Element("summary")!;
        string text = string.Concat(summary.Nodes().Select(node => node switch
        {
            XElement element when element.Attribute("cref") is { } name => $"`{Keys.Of(name.Value.Split('.')[^1])}`",
            XElement element => element.Value,
            _ => ((XText)node).Value,
        }));
        return Spaces().Replace(text, " ").Trim().Replace("null for", "`none` for", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
