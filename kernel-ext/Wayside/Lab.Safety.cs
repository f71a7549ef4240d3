using Microsoft.DotNet.Interactive;
using TrainNetLab.Wayside;

namespace TrainNetLab.Interactive;

public static partial class Lab
{
    /// <summary>
    /// Runs a safety connection at each of some time-outs, and draws its false trips an hour against its time to fall safe:
    /// <c>Lab.SweepTimeout(net.Trial("route"), [400.Milliseconds(), 800.Milliseconds()])</c>.
    /// </summary>
    /// <param name="trial">The connection, on a network with its load, losses and faults.</param>
    /// <param name="timeouts">The time-outs to try.</param>
    /// <param name="replications">How many runs to make at each, on the same random numbers.</param>
    public static async Task<TimeoutSweep> SweepTimeout(SafetyTrial trial, IEnumerable<Time> timeouts, int replications = 1)
    {
        var cell = KernelInvocationContext.Current;
        var sweep = await InStudy(context => TimeoutSweep.RunAsync(context, trial, timeouts, replications)).ConfigureAwait(false);
        if (sweep.Points.Any(TimeoutPlots.CanDraw))
            cell?.Display(sweep.PlotTradeOff());
        return sweep;
    }
}
