using Mono.Cecil;

namespace Embers.Ops;

/// <summary>The <c>remove</c> action. A caller stays, and gets a <see cref="MissingMethodException"/> when it runs.</summary>
internal static class MethodRemoval
{
    public static void Remove(MethodDefinition method, Action<string> breaks)
    {
        var type = method.DeclaringType;
        foreach (var contract in Contracts(method))
        {
            breaks($"its implementation of {contract}, so that the class may not load");
        }

        foreach (
            var caller in method.Module.GetTypes().SelectMany(each => each.Methods).Where(each => each.HasBody && each != method))
        {
            foreach (var call in caller.Body.Instructions.Where(each =>
                    each.Operand is MethodReference called && Names(called, method)))
            {
                breaks($"its caller {caller.Name} in {caller.DeclaringType.FullName}");
                call.Operand = ByName((MethodReference)call.Operand, method);
            }
        }

        foreach (var property in type.Properties)
        {
            property.GetMethod = Unless(property.GetMethod);
            property.SetMethod = Unless(property.SetMethod);
        }

        foreach (var raised in type.Events)
        {
            raised.AddMethod = Unless(raised.AddMethod);
            raised.RemoveMethod = Unless(raised.RemoveMethod);
        }

        type.Methods.Remove(method);

        MethodDefinition? Unless(MethodDefinition? accessor) => accessor == method ? null : accessor;
    }

    private static bool Names(MethodReference called, MethodDefinition method) =>
        called.Name == method.Name
        && called.DeclaringType.GetElementType().FullName == method.DeclaringType.FullName
        && Descriptors.Of(called) == Descriptors.Of(method);

    // A reference that holds the definition itself could not be written once that is gone.
    private static MethodReference ByName(MethodReference called, MethodDefinition method)
    {
        if (called.GetElementMethod() != method)
        {
            return called;
        }

        var named = new MethodReference(method.Name, method.ReturnType, method.DeclaringType)
        {
            HasThis = method.HasThis,
            CallingConvention = method.CallingConvention,
        };
        method.Parameters.ToList().ForEach(parameter => named.Parameters.Add(new(parameter.ParameterType)));
        method.GenericParameters.ToList().ForEach(parameter => named.GenericParameters.Add(new(parameter.Name, named)));
        if (called is not GenericInstanceMethod generic)
        {
            return named;
        }

        var instance = new GenericInstanceMethod(named);
        generic.GenericArguments.ToList().ForEach(instance.GenericArguments.Add);
        return instance;
    }

    private static IEnumerable<string> Contracts(MethodDefinition method) =>
        method
            .Overrides.Select(overridden => overridden.DeclaringType.FullName)
            .Concat(
                from contract in method
                    .DeclaringType.Interfaces.Select(each => each.InterfaceType)
                    .Append(method.DeclaringType.BaseType)
                where method.IsVirtual && contract is not null && Declares(contract, method)
                select contract.FullName);

    private static bool Declares(TypeReference contract, MethodDefinition method)
    {
        try
        {
            return contract.Resolve() is { } type && type.Methods.Any(each =>
                each.IsAbstract && each.Name == method.Name && each.Parameters.Count == method.Parameters.Count);
        }
        catch (AssemblyResolutionException)
        {
            // It cannot be ruled out.
            return true;
        }
    }
}
