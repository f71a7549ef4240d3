namespace TrainNetLab.Dependability.Tests;

/// <summary>
/// One pump in each tool's format. It fails at rate 1 and is mended at rate 3, so it is down a quarter of the time. Being down
/// costs
/// 8 a unit of time and each repair 100, which makes 2 + 75.
/// </summary>
internal static class ExplicitSamples
{
    public const string PrismLabels = "0=\"init\" 1=\"deadlock\" 2=\"down\"\n0: 0\n1: 2\n";
    public const string StormLabels = "#DECLARATION\ninit down\n#END\n0 init\n1 down\n";

    public const string Drn = """
        // Exported by storm
        // Original model type: CTMC
        @type: CTMC
        @value_type: double
        @parameters

        @reward_models
        cost 
        @nr_states
        2
        @nr_choices
        2
        @model
        state 0 !1 [0] init "in service"
        //[up=1]
        	action 0 [0]
        		1 : 1
        state 1 !3 [8] down
        	action __NOLABEL__ [100]
        		0 : 3

        """;

    private const string Transitions = "2 2\n0 1 1\n1 0 3 repair\n", States = "(up)\n0:(true)\n1:(false)\n";
    private const string OnStates = "# Reward structure \"cost\"\n# State rewards\n2 1\n1 8\n";
    private const string OnTransitions = "# Reward structure \"cost\"\n# Transition rewards\n2 1\n1 0 100\n";

    public const string Combined =
        $"# Transitions (CTMC)\n{Transitions}\n# States\n{States}\n# Labels\n{PrismLabels}\n{OnStates}\n{OnTransitions}";

    /// <summary>Each format's files. The first is the one to load.</summary>
    public static readonly Dictionary<string, (string Name, string Text)[]> Pumps = new()
    {
        ["PRISM"] =
            [("m.tra", Transitions), ("m.lab", PrismLabels), ("m.sta", States), ("m.srew", OnStates), ("m.trew", OnTransitions)],
        ["PRISM in rows, numbered"] =
        [
            ("m.tra", "2 2\n0 1:1\n1 3:0:repair\n"), ("m.lab", PrismLabels), ("m1.trew", "2 0\n0\n1\n"),
            ("m2.srew", OnStates), ("m2.trew", "2 1\n0\n1 100:0\n"),
        ],
        ["PRISM in one file"] = [("m.pexp", Combined)],
        ["Storm"] =
        [
            ("m.tra", "ctmc\n0 1 1\n1 0 3\n"), ("m.lab", StormLabels),
            ("m.cost.state.rew", "1 8\n"), ("m.cost.trans.rew", "1 0 100\n"),
        ],
        ["DRN"] = [("m.drn", Drn)],
    };

    /// <summary>Writes some files, and gives the path of the first.</summary>
    public static string WriteAll(this TempFolder folder, params (string Name, string Text)[] files) =>
        files.Select(file => folder.Write(file.Name, file.Text)).ToList()[0];
}
