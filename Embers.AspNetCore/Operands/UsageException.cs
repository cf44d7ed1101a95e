using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A parameter or the command line is wrong in itself, whatever the engine holds.</summary>
internal sealed class UsageException(string message) : EmbersException(message);
