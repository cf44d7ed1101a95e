using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Embers.Ops;

/// <summary>
/// The JVM's method descriptors, for .NET methods. As in Java, type arguments are erased; so are <c>ref</c> and <c>out</c>.
/// </summary>
internal static partial class Descriptors
{
    /// <summary>The descriptor in the form that <see cref="Of(MethodReference)"/> gives, or null if it is malformed.</summary>
    public static string? Normalize(string descriptor) =>
        descriptor.Trim() is var text && Shape().IsMatch(text)
            ? Arity()
                .Replace(text, "")
                .Replace('.', '/')
                .Replace('+', '$')
                .Replace("LSystem/String;", "Ljava/lang/String;", StringComparison.Ordinal)
                .Replace("LSystem/Object;", "Ljava/lang/Object;", StringComparison.Ordinal)
            : null;

    public static string Of(MethodReference method) =>
        $"({string.Concat(method.Parameters.Select(parameter => Of(parameter.ParameterType)))}){Of(method.ReturnType)}";

    /// <summary>
    /// A class's name with dots throughout and no count of type parameters, so that each way of writing it is the same.
    /// </summary>
    public static string Plain(string className) =>
        Arity().Replace(className, "").Replace('/', '.').Replace('+', '.').Replace('$', '.');

    private static string Of(TypeReference type) => type switch
    {
        ArrayType array => new string('[', array.Rank) + Of(array.ElementType),
        TypeSpecification wrapped => Of(wrapped.ElementType),
        _ => type.MetadataType switch
        {
            MetadataType.Void => "V",
            MetadataType.Boolean => "Z",
            MetadataType.Byte or MetadataType.SByte => "B",
            MetadataType.Char => "C",
            MetadataType.Int16 => "S",
            MetadataType.Int32 => "I",
            MetadataType.Int64 => "J",
            MetadataType.Single => "F",
            MetadataType.Double => "D",
            MetadataType.String => "Ljava/lang/String;",
            MetadataType.Object or MetadataType.Var or MetadataType.MVar => "Ljava/lang/Object;",
            _ => $"L{Arity().Replace(type.FullName, "").Replace('/', '$').Replace('.', '/')};",
        },
    };

    [GeneratedRegex(
        @"\A\((\[*([ZBCSIJFD]|L[^;()\[\s]+;))*\)(V|\[*([ZBCSIJFD]|L[^;()\[\s]+;))\z",
        RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();

    [GeneratedRegex("`[0-9]+")]
    private static partial Regex Arity();
}
