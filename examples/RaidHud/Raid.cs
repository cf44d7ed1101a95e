using System.Globalization;
using Embers.Actors;
using Embers.Text;

namespace RaidHud;

/// <summary>A raid's HUD. The server says what happened, and each viewer lays it out, counts down and animates.</summary>
/// <param name="raid">The raid's group.</param>
public sealed class Raid(AudienceHandle raid)
{
    /// <summary>The boss's health at the start.</summary>
    public const int FullHealth = 5000;

    private const string Boss = """
        [stack top][align CENTER][bg color=C0140C10 border=80FFD060 padding=3]
        <b><color FFD060><lang:raid.boss></color></b>
        <size 0.6><lang:raid.boss.title></size>
        <bar value={health} max={full} width=150 color=E0403A notches=5/>
        """;

    private const string Enrage = "[stack top][scale 0.8][bg padding=2]<lang:raid.enrage> <b><timer/></b>";

    private const string Kill = """
        [anchor BOTTOM_LEFT][stack kills gap=1 max=3][scale 0.8][bg padding=2]
        <lang key=raid.kill.{foe} args={name}>
        """;

    private const string Pickup = """
        [anchor BOTTOM_RIGHT][stack pickups gap=1 max=3][scale 0.8][bg color=C0102418 padding=2]
        <color 9CF0A8><lang key=raid.pickup.{item} args={count}>
        """;

    /// <summary>Shows the boss's bar, and a timer that runs for 20 minutes with no further word from the server.</summary>
    public async Task StartAsync()
    {
        var full = Number(FullHealth);
        await ShowAsync("boss", Message.FromMarkup(Boss, null, ("health", full), ("full", full)));
        await ShowAsync("enrage", Message.FromMarkup(Enrage, TimeSpan.FromMinutes(20)));
    }

    /// <summary>Only the number is logged and sent. The bar eases to it.</summary>
    public async Task SetHealthAsync(int health) =>
        (await raid.ChangeArgumentsAsync("boss", [("health", Number(health))])).EnsureAccepted();

    /// <summary>Adds a row to the kill feed.</summary>
    public async Task KilledAsync(string name, string foe) =>
        (await raid.SendAsync(Message.FromMarkup(Kill, TimeSpan.FromSeconds(5), ("name", name), ("foe", foe)))).EnsureAccepted();

    /// <summary>Adds a toast.</summary>
    public async Task PickedUpAsync(string item, int count)
    {
        var toast = Message.FromMarkup(Pickup, TimeSpan.FromSeconds(4), ("item", item), ("count", Number(count)));
        (await raid.SendAsync(toast)).EnsureAccepted();
    }

    /// <summary>Plays one moment of a made-up fight. The boss falls at the hundredth.</summary>
    public async Task FightAsync(int moment)
    {
        string[] names = ["Ada", "Bo", "ليلى", "มะลิ"];
        string[] foes = ["imp", "hound", "drake"];
        string[] items = ["gold", "potion"];
        await SetHealthAsync(Math.Max(0, FullHealth - (moment * FullHealth / 100)));
        if (moment % 2 == 0)
        {
            await KilledAsync(names[moment / 2 % names.Length], foes[moment % foes.Length]);
        }

        if (moment % 3 == 0)
        {
            await PickedUpAsync(items[moment % items.Length], 2 + (moment % 7));
        }
    }

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    private async Task ShowAsync(string id, Message message) => (await raid.SendAsync(id, message)).EnsureAccepted();
}
