using System.Text.RegularExpressions;
using Embers.Testing;
using Mono.Cecil;

namespace Embers.Host.Tests;

/// <summary>Within a project, no folder uses another that uses it, directly or by way of others.</summary>
public sealed class FolderTests
{
    [Theory]
    [InlineData("Embers.Text", "Embers.Text.dll")]
    [InlineData("Embers.Client", "Embers.Client.dll")]
    [InlineData("Embers.Persistence", "Embers.Persistence.dll")]
    [InlineData("Embers.Actors", "Embers.Actors.dll")]
    [InlineData("Embers.Drawing", "Embers.Drawing.dll")]
    [InlineData("Embers.AspNetCore", "Embers.AspNetCore.dll", 3)]
    [InlineData("Embers.Ops", "Embers.Ops.dll")]
    [InlineData("Embers.Host", "embers.dll")]
    public void Folders_depend_one_way(string project, string assembly, int leastFolders = 4)
    {
        var uses = UsesBetweenFolders(project, assembly);
        var onCircles = uses.Where(use => Reached(uses, use.To).Contains(use.From)).Select(use => use.Text).ToList();

        Assert.True(uses.DistinctBy(use => use.From).Count() >= leastFolders);
        Assert.True(onCircles.Count == 0, $"These uses go round in a circle:\n{string.Join('\n', onCircles)}");
    }

    private static HashSet<string> Reached(List<Use> uses, string start)
    {
        HashSet<string> reached = [start];
        for (var before = 0; before < reached.Count;)
        {
            before = reached.Count;
            reached.UnionWith([.. uses.Where(use => reached.Contains(use.From)).Select(use => use.To)]);
        }

        return reached;
    }

    private static List<Use> UsesBetweenFolders(string project, string assembly)
    {
        var folders = FolderOfEachType(project);
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, assembly));
        var uses =
            from type in module.GetTypes()
            let user = OuterName(type)
            from used in TypesUsedBy(type).SelectMany(WithArguments).Where(used => used.Scope == module).Select(OuterName)
            where folders.ContainsKey(user) && folders.ContainsKey(used) && folders[user] != folders[used]
            select new Use(folders[user], folders[used], $"{folders[user]}/{user} uses {folders[used]}/{used}");
        return [.. uses.Distinct()];
    }

    private static Dictionary<string, string> FolderOfEachType(string project)
    {
        const string Declaration = @"^(?:public|internal) [\w ]*?(?:class|struct|interface|enum|record(?! struct)) (\w+)";
        var root = Repo.File(project);
        var declared =
            from folder in Directory.GetDirectories(root)
            where Path.GetFileName(folder) is not ("bin" or "obj")
            from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            from match in Regex.Matches(File.ReadAllText(file), Declaration, RegexOptions.Multiline)
            select (Type: match.Groups[1].Value, Folder: Path.GetFileName(folder));
        return declared.Distinct().ToDictionary();
    }

    private static IEnumerable<TypeReference> TypesUsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(TypesUsedBy),
    ];

    private static IEnumerable<TypeReference> TypesUsedBy(MethodDefinition method) =>
    [
        method.ReturnType,
        .. method.Parameters.Select(parameter => parameter.ParameterType),
        .. method.Body?.Instructions.SelectMany(instruction => TypesIn(instruction.Operand)) ?? [],
    ];

    private static IEnumerable<TypeReference> TypesIn(object operand) => operand switch
    {
        TypeReference type => [type],
        GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
        MemberReference member => [member.DeclaringType],
        _ => [],
    };

    private static IEnumerable<TypeReference> WithArguments(TypeReference type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
        TypeSpecification wrapper => WithArguments(wrapper.ElementType),
        _ => [type],
    };

    private static string OuterName(TypeReference type) =>
        type.IsNested ? OuterName(type.DeclaringType) : type.Name.Split('`')[0];

    private sealed record Use(string From, string To, string Text);
}
