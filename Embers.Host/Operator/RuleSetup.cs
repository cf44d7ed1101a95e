using Embers.Ops;

namespace Embers.Host;

/// <summary>The log rules that a command was given.</summary>
internal static class RuleSetup
{
    /// <summary>A broken rule is skipped. A whole file that is broken stops the command, which was asked to use it.</summary>
    public static LogRules LoadRules(this RunContext run, string[] files)
    {
        Array.ForEach(files, file => RuleFiles.Read(file, _ => { }));
        return LogRules.Load(files, run.Report);
    }
}
