using System.Text.Json;

namespace QuestServer;

/// <summary>The game's own state, in a file that stands in for its database.</summary>
internal sealed class SaveGame(string path)
{
    private readonly Lock _turn = new();
    private readonly State _state = File.Exists(path) ? JsonSerializer.Deserialize<State>(File.ReadAllText(path))! : new([], []);

    /// <summary>The player of each talk that the game has not acted on, by the talk's name.</summary>
    public KeyValuePair<string, string>[] OpenTalks()
    {
        lock (_turn)
        {
            return [.. _state.Talks];
        }
    }

    /// <summary>Notes a new talk, before the first word of it is sent, and gives its name.</summary>
    public string BeginTalk(string player)
    {
        lock (_turn)
        {
            var talk = $"smith-{Guid.NewGuid():N}";
            _state.Talks[talk] = player;
            Write();
            return talk;
        }
    }

    /// <summary>
    /// Ends a talk and pays for it in one write, so that a crash leaves both or neither. It gives the player's gold.
    /// </summary>
    public int EndTalk(string talk, int pay)
    {
        lock (_turn)
        {
            var player = _state.Talks[talk];
            _state.Talks.Remove(talk);
            _state.Gold[player] = _state.Gold.GetValueOrDefault(player) + pay;
            Write();
            return _state.Gold[player];
        }
    }

    private void Write()
    {
        using (var draft = File.Create($"{path}.new"))
        {
            JsonSerializer.Serialize(draft, _state);
            draft.Flush(flushToDisk: true);
        }

        File.Move($"{path}.new", path, overwrite: true);
    }

    private sealed record State(Dictionary<string, string> Talks, Dictionary<string, int> Gold);
}
