namespace Embers.Text;

/// <summary>Something in a message that could not be used as it was written.</summary>
/// <param name="Offset">Where it starts in the markup, in UTF-16 units.</param>
/// <param name="Length">How much of the markup it covers; 0 if it has no place there.</param>
/// <param name="Message">What is wrong and, where that is known, what to write.</param>
public sealed record MessageWarning(int Offset, int Length, string Message);
