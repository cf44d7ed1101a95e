using Embers.Text;

namespace Embers.Persistence;

/// <param name="OnScreen">The message as every screen that shows it holds it.</param>
/// <param name="Serial">The number of the event that opened it, which tells two openings of one id apart.</param>
internal sealed record ShownMessage(ScreenMessage OnScreen, long Serial)
{
    public string Id => OnScreen.Id;
}
