namespace Embers.Actors;

/// <summary>What new steps do to those that a channel already has.</summary>
public enum QueueMode
{
    /// <summary>The new steps play after the others.</summary>
    Append,

    /// <summary>Closes the current step and drops the waiting steps, and plays these in their place.</summary>
    Replace,

    /// <summary>Plays these steps now. The step that was showing then resumes where it was. Interruptions nest.</summary>
    Interrupt,
}
