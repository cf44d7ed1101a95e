using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

internal sealed partial class RunContext
{
    public EffectRegistry Effects => EffectRegistry.Shared;

    public ScreenTransform Transform => screen => screen;

    public bool Keeps(ReplayEvent happened) => true;
}
