using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Embers.Ops;

/// <summary>
/// The <c>nop</c> action: a body that sets each <c>out</c> parameter and returns the default, or a task that has completed.
/// </summary>
internal static class EmptyBody
{
    private const string Tasks = "System.Threading.Tasks";

    public static void GiveTo(MethodDefinition method)
    {
        method.Body = new MethodBody(method) { InitLocals = true };
        var il = method.Body.GetILProcessor();
        foreach (var parameter in method.Parameters.Where(parameter => parameter.IsOut && !parameter.IsIn))
        {
            if (Unmodified(parameter.ParameterType) is ByReferenceType reference)
            {
                il.Emit(OpCodes.Ldarg, parameter);
                il.Emit(OpCodes.Initobj, reference.ElementType);
            }
        }

        switch (Unmodified(method.ReturnType))
        {
            case { MetadataType: MetadataType.Void }:
                break;
            case { Namespace: Tasks, Name: "Task" } task:
                il.Emit(OpCodes.Call, new MethodReference("get_CompletedTask", task, task));
                break;
            case GenericInstanceType { Namespace: Tasks, Name: "Task`1", GenericArguments: [var result] } task:
                PushDefault(il, result);
                il.Emit(OpCodes.Call, FromResult(task, result));
                break;
            case ByReferenceType reference:
                // A reference has to point somewhere, so it points at a fresh default.
                il.Emit(OpCodes.Ldc_I4_1);
                il.Emit(OpCodes.Newarr, reference.ElementType);
                il.Emit(OpCodes.Ldc_I4_0);
                il.Emit(OpCodes.Ldelema, reference.ElementType);
                break;
            case var other:
                PushDefault(il, other);
                break;
        }

        il.Emit(OpCodes.Ret);
    }

    private static TypeReference Unmodified(TypeReference type) =>
        type is IModifierType modified ? Unmodified(modified.ElementType) : type;

    private static void PushDefault(ILProcessor il, TypeReference type)
    {
        il.Body.Variables.Add(new(type));
        il.Emit(OpCodes.Ldloc_0);
    }

    // Built on the assembly's own reference to tasks. Importing ours would tie it to this runtime's private library.
    private static GenericInstanceMethod FromResult(GenericInstanceType task, TypeReference result)
    {
        var open = new MethodReference("FromResult", task, new TypeReference(Tasks, "Task", task.Module, task.Scope));
        open.GenericParameters.Add(new("TResult", open));
        open.Parameters.Add(new(open.GenericParameters[0]));
        open.ReturnType = new GenericInstanceType(task.ElementType) { GenericArguments = { open.GenericParameters[0] } };
        return new(open) { GenericArguments = { result } };
    }
}
