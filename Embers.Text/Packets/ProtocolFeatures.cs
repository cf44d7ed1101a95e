namespace Embers.Text;

/// <summary>
/// The packets that one end of a viewer's connection takes beyond the first set. The bits are on the wire, so they never change.
/// </summary>
[Flags]
internal enum ProtocolFeatures
{
    None = 0,

    /// <summary>Answer and CompleteReveal, from a viewer.</summary>
    Answers = 1,

    /// <summary>Ready, from a viewer.</summary>
    Readiness = 2,

    /// <summary>Understands, from a viewer, and then ChangeArguments to it.</summary>
    Arguments = 4,

    /// <summary>Details, from a viewer.</summary>
    Details = 8,

    All = Answers | Readiness | Arguments | Details,
}
