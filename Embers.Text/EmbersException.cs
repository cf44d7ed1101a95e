namespace Embers.Text;

/// <summary>A failure whose message tells a person, in one line, what is wrong and what to do about it.</summary>
public class EmbersException(string message, Exception? cause = null) : Exception(message, cause);
