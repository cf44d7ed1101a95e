using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Changes a screen as it leaves for a viewer or a read; the log is never rewritten. It runs once for each viewer of a broadcast,
/// so it should return the same <see cref="Message"/> instances for the same input, and its input where it changes nothing.
/// </summary>
internal delegate Screen ScreenTransform(Screen screen);
