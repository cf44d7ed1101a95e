using Embers.Text;

namespace Embers.Host;

/// <summary>The command line itself is wrong, so the exit code is <see cref="ExitCode.WrongUsage"/>.</summary>
internal sealed class UsageException(string message) : EmbersException(message);
