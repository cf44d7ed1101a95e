using System.Runtime.InteropServices;
using Embers.Text;
using Mono.Cecil;

namespace Embers.Ops;

/// <summary>Applies method rules to one assembly after another, and remembers which rules have matched.</summary>
internal sealed class Patcher(MethodRules? rules, Action<FileProblem> report)
{
    private static readonly string[] Families = ["System", "Microsoft", "Akka", "mscorlib", "netstandard"];
    private static readonly string[] Ours =
    [
        "embers",
        "Embers.Text",
        "Embers.Client",
        "Embers.Persistence",
        "Embers.Actors",
        "Embers.Drawing",
        "Embers.Render",
        "Embers.AspNetCore",
        "Embers.Ops",
        "Embers.Host",
    ];

    private readonly List<MethodRule> _unmatched = [.. rules?.Rules ?? []];

    public bool ReportsChanges { get; init; } = rules?.LogsRemovals == true;

    /// <summary>Whether an assembly or a namespace is part of .NET, Akka or Embers.</summary>
    public static bool IsProtected(string name) => Families.Contains(name.Split('.')[0]) || Ours.Contains(name);

    public static ModuleDefinition Read(string path)
    {
        var resolver = new DefaultAssemblyResolver();
        Array.ForEach(
            [Path.GetDirectoryName(Path.GetFullPath(path))!, AppContext.BaseDirectory, RuntimeEnvironment.GetRuntimeDirectory()],
            resolver.AddSearchDirectory);
        try
        {
            var module = ModuleDefinition.ReadModule(path, new ReaderParameters { InMemory = true, AssemblyResolver = resolver });
            return module.Assembly is null ? throw new BadImageFormatException() : module;
        }
        catch (Exception e)
            when (e is BadImageFormatException or IOException or UnauthorizedAccessException or ArgumentException
                or IndexOutOfRangeException)
        {
            var cause = e switch
            {
                _ when !File.Exists(path) => "there is no such file",
                UnauthorizedAccessException => "it may not be read",
                _ => "it is not a .NET assembly",
            };
            throw new EmbersException($"{path}: {cause}.", e);
        }
    }

    /// <summary>The patched assembly, or null if no rule matched in it.</summary>
    public byte[]? Patch(ModuleDefinition module)
    {
        var isChanged = false;
        foreach (var rule in rules?.Rules ?? [])
        {
            var methods = module
                .GetTypes()
                .Where(type => Descriptors.Plain(type.FullName) == Descriptors.Plain(rule.Class))
                .SelectMany(type => type.Methods)
                .Where(method => !method.IsConstructor && (rule.Pattern?.IsMatch(method.Name) ?? method.Name == rule.Method))
                .Where(method => rule.Descriptor is null || rule.Descriptor == Descriptors.Of(method));
            foreach (var method in methods.ToList())
            {
                _unmatched.Remove(rule);
                isChanged |= Apply(rule, method);
            }
        }

        try
        {
            // Precompiled code would go on running the old methods, so only the IL is written.
            using var patched = isChanged ? new MemoryStream() : null;
            if (patched is not null)
            {
                module.Attributes =
                    (module.Attributes | ModuleAttributes.ILOnly)
                    & ~(ModuleAttributes.ILLibrary | ModuleAttributes.StrongNameSigned);
                module.Write(patched);
            }

            return patched?.ToArray();
        }
        catch (AssemblyResolutionException e)
        {
            throw new EmbersException($"{module.FileName}: it needs {e.AssemblyReference.Name}.dll beside it to be patched.", e);
        }
    }

    public void ReportUnmatched() =>
        _unmatched.ForEach(rule =>
            report(rule.Place.Warning($"No method matches {rule.Method}{rule.Descriptor} in {rule.Class}.")));

    private bool Apply(MethodRule rule, MethodDefinition method)
    {
        var what = $"{method.Name}{Descriptors.Of(method)} in {method.DeclaringType.FullName}";
        if (rule.Action == MethodAction.Remove)
        {
            MethodRemoval.Remove(method, broken => report(rule.Place.Warning($"Removing {what} breaks {broken}.")));
        }
        else if (method.HasBody)
        {
            EmptyBody.GiveTo(method);
        }
        else
        {
            report(rule.Place.Warning($"{what} has no body to empty."));
            return false;
        }

        if (ReportsChanges)
        {
            report(rule.Place.Note($"{(rule.Action == MethodAction.Nop ? "Emptied" : "Removed")} {what}."));
        }

        return true;
    }
}
