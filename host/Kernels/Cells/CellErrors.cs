using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.CodeAnalysis.Text;
using Microsoft.DotNet.Interactive.Events;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Words a cell's failure for its author, and shows the line at fault.</summary>
/// <param name="code">The cell as it was written.</param>
internal sealed class CellErrors(string code)
{
    private const int LongestMessage = 20_000, MostLines = 20, LongestQuote = 160;

    private readonly TextLineCollection lines = SourceText.From(code).Lines;

    public static CellOutput Stopped => CellOutput.Error("Stopped", "Stopped. The variables were kept.");

    /// <param name="failure">What .NET Interactive reported.</param>
    /// <param name="part">The part of the cell that the compiler was last given.</param>
    public CellOutput Of(CommandFailed failure, CellPart part) => failure.Exception is { } thrown ? Of(thrown, part, LineOf(thrown, part))
        : failure.Message.Contains("DNI101", StringComparison.Ordinal) && CellSlips.UnknownCommand(code) is { } slip ? Of(slip, "Error")
        : At(CellText.FirstPackageLine(code), "Error", failure.Message);

    public CellOutput Of(CodeDiagnostic slip, string name = nameof(InputException)) => At(slip.From, name, slip.Message);

    /// <summary>A scenario's problems name their lines themselves. One of the whole cell goes on the line that opens it.</summary>
    public CellOutput Of(InputException refusal, ScenarioCell scenario)
    {
        int header = lines.IndexOf(code.IndexOf('#', StringComparison.Ordinal));
        var shown = refusal.Problems.Take(MostLines).SelectMany(problem => problem.File == scenario.Name && problem.Line is { } line
            ? [Cut($"{problem}"), Quote(line - 1)]
            : new[] { $"Line {header + 1}: {Cut($"{problem}")}" });
        string[] rest = refusal.Problems.Count > MostLines ? [$"… and {refusal.Problems.Count - MostLines:N0} more."] : [];
        return CellOutput.Error(nameof(InputException), Cut(refusal.Message), shown.Concat(rest));
    }

    public CellOutput At(int? position, string name, string message) =>
        CellOutput.Error(name, Cut(message), Placed(position is { } known ? lines.IndexOf(known) : null, Cut(message)));

    private CellOutput Of(Exception exception, CellPart part, int line) => exception switch
    {
        AggregateException { InnerExceptions: [var only] } => Of(only, part, line),
        InputException => At(lines[line].Start, nameof(InputException), exception.Message),
        OperationCanceledException => At(lines[line].Start, "Cancelled", exception.Message),
        { InnerException: CompilationErrorException inner } =>
            CellSlips.BareYaml(code) is { } slip ? Of(slip, "CompilationError") : Of(inner, part),
        // .NET Interactive throws a plain exception, whose message is the stack trace of the one that it caught.
        _ when exception.Message.Contains("Interactive.Commands.RequestInput", StringComparison.Ordinal) =>
            At(lines[line].Start, "Error", "A cell cannot ask for input in this lab. Set the value in a variable, or read it from a file."),
        _ => CellOutput.Error(exception.GetType().Name, Cut(exception.Message),
            Placed(line, $"{exception.GetType().Name}: {Cut(exception.Message)}").Concat(Traceback(exception).Take(MostLines))),
    };

    private CellOutput Of(CompilationErrorException failure, CellPart part)
    {
        var model = part.Compile();
        List<string> messages = [], shown = [];
        foreach (var error in failure.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Take(MostLines))
        {
            var span = error.Location.GetLineSpan();
            bool isHere = string.IsNullOrEmpty(span.Path);
            var place = isHere ? lines.GetLinePosition(part.InCell(error.Location.SourceSpan.Start)) : span.StartLinePosition;
            messages.Add(Cut($"{(isHere ? "Line" : $"{Path.GetFileName(span.Path)}, line")} {place.Line + 1}, "
                + $"column {place.Character + 1}: {Cures.Explain(error, model)} ({error.Id})"));
            // Errors on one line share its quote.
            shown.Remove(Quote(place.Line));
            shown.AddRange(isHere ? [messages[^1], Quote(place.Line)] : [messages[^1]]);
        }
        return CellOutput.Error("CompilationError", Cut(string.Join('\n', messages)), shown);
    }

    /// <summary>
    /// The line, from 0, whose statement threw. If none was running, the cell's value threw as it was shown, as a lazy sequence can.
    /// </summary>
    private int LineOf(Exception exception, CellPart part) => lines.IndexOf(Frames(exception).LastOrDefault(IsTopLevel) switch
    {
        { } frame when Path.GetFileName(frame.GetFileName()) is { Length: > 0 } loaded =>
            Math.Max(0, code.IndexOf(loaded, StringComparison.Ordinal)),
        { } frame => part.StartOf(frame.GetFileLineNumber()),
        null => CellSource.Members(code).LastOrDefault()?.SpanStart ?? 0,
    });

    private string[] Placed(int? line, string message) => line is { } known ? [$"Line {known + 1}: {message}", Quote(known)] : [message];

    private string Quote(int line)
    {
        string text = lines[Math.Clamp(line, 0, lines.Count - 1)].ToString().Trim();
        return $"  {line + 1} | {(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}";
    }

    /// <summary>The calls that led to an exception, without the machinery that ran the cell.</summary>
    private static IEnumerable<string> Traceback(Exception exception)
    {
        foreach (var frame in Frames(exception).Where(frame => !IsTopLevel(frame)))
        {
            var (method, type) = (frame.GetMethod()!, frame.GetMethod()!.DeclaringType!);
            // The compiler names the class of an iterator or an async method after it: <Name>d__1.
            string name = (method.Name == "MoveNext" ? type.Name : method.Name).TrimStart('<').Split('>')[0];
            if (!type.FullName!.StartsWith("Submission#", StringComparison.Ordinal))
                yield return $"  in {(type.DeclaringType ?? type).Name}.{name}";
            else if (frame.GetFileLineNumber() is > 0 and var line)
                yield return $"  in {(name == "Initialize" ? "a lambda" : name)}, at line {line} of its cell";
        }
        if (exception.InnerException is { } cause)
            yield return $"Caused by {cause.GetType().Name}: {Cut(cause.Message)}";
    }

    private static IEnumerable<StackFrame> Frames(Exception exception) => new StackTrace(exception, fNeedFileInfo: true).GetFrames()
        .Where(frame => frame.GetMethod()?.DeclaringType is not null && !IsIn(frame, "System"))
        .TakeWhile(frame => !IsIn(frame, "Microsoft.CodeAnalysis")).Where(frame => !IsIn(frame, "Microsoft.DotNet.Interactive"));

    private static bool IsIn(StackFrame frame, string space) =>
        frame.GetMethod()!.DeclaringType!.Namespace?.StartsWith(space, StringComparison.Ordinal) == true;

    /// <summary>Whether a frame is one of the cell's own statements, and not in a method or a lambda.</summary>
    private static bool IsTopLevel(StackFrame frame) =>
        frame.GetMethod()!.DeclaringType!.Name.StartsWith("<<Initialize>>d", StringComparison.Ordinal);

    private static string Cut(string message) => message.Length > LongestMessage ? message[..LongestMessage] + "…" : message;
}
