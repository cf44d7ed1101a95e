using System.Reflection;
using System.Runtime.Loader;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Loads the plugins of a folder, each in a context of its own.</summary>
internal static class PluginFolder
{
    /// <summary>
    /// Loads each assembly that has an <see cref="IEmbersPlugin"/>, here or one folder down. One that fails is reported and
    /// skipped.
    /// </summary>
    /// <param name="folder">It need not exist.</param>
    /// <param name="host">What the plugins add to.</param>
    /// <param name="report">Told of each plugin, and of each rule that matches nothing.</param>
    /// <param name="rules">Applied in memory to the plugins and to the libraries beside them.</param>
    public static void Load(string folder, PluginHost host, Action<FileProblem> report, MethodRules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(report);
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        var patcher = new Patcher(rules, report);
        var images = new Dictionary<string, byte[]>();
        var plugins = new List<string>();
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.dll", search) : [];
        foreach (var path in files.Order(StringComparer.Ordinal))
        {
            Guarded(path, report, () =>
            {
                using var module = Patcher.Read(path);
                if (!Patcher.IsProtected(module.Assembly.Name.Name))
                {
                    images[path] = patcher.Patch(module) ?? File.ReadAllBytes(path);
                    if (module.GetTypeReferences().Any(type => type.FullName == typeof(IEmbersPlugin).FullName))
                    {
                        plugins.Add(path);
                    }
                }
            });
        }

        patcher.ReportUnmatched();
        foreach (var path in plugins)
        {
            Guarded(path, report, () =>
            {
                var assembly = new PluginContext(path, images).LoadFromStream(new MemoryStream(images[path]));
                foreach (var type in assembly
                        .GetExportedTypes()
                        .Where(type => type.IsAssignableTo(typeof(IEmbersPlugin)) && !type.IsAbstract))
                {
                    ((IEmbersPlugin)Activator.CreateInstance(type)!).Register(host);
                    report(new Place(path, 0).Note($"Loaded {type.FullName}."));
                }
            });
        }
    }

    // Whatever a plugin throws, the others still load.
    private static void Guarded(string path, Action<FileProblem> report, Action load)
    {
        try
        {
            load();
        }
        catch (Exception e)
        {
            var cause = e is EmbersException known
                ? ProblemException.Describe(known, path).Message
                : $"{e.GetBaseException().GetType().Name}: {e.GetBaseException().Message}";
            report(new Place(path, 0).Error($"{cause.Trim()} The plugin is skipped."));
        }
    }

    /// <summary>A plugin gets its own copy of each library beside it, and shares those of .NET, Akka and Embers.</summary>
    private sealed class PluginContext(string path, Dictionary<string, byte[]> images) : AssemblyLoadContext(path)
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            images.TryGetValue(Path.Combine(Path.GetDirectoryName(Name)!, $"{assemblyName.Name}.dll"), out var image)
                ? LoadFromStream(new MemoryStream(image))
                : null;
    }
}
