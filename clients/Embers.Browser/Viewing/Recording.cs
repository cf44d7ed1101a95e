using Embers.Text;

namespace Embers.Browser;

/// <summary>Screens that follow each other, as the packets that a viewer would have got. The console plays these.</summary>
internal sealed class Recording
{
    private readonly List<Screen> _screens = [];

    public Recording(byte[] packets)
    {
        var decoder = new ScreenDecoder("");
        for (var packet = new PacketReader(packets); packet.MoveNext();)
        {
            if (decoder.Apply(packet) is { } screen)
            {
                _screens.Add(screen);
            }
        }
    }

    /// <summary>Null before the first.</summary>
    public Screen? ScreenAt(DateTimeOffset at) => _screens.FindLast(screen => screen.At <= at);
}
