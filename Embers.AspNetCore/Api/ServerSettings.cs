using Akka.Configuration;
using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>The <c>embers.server</c> settings, which hocon/server.conf describes, and the engine's limit on a request.</summary>
internal sealed record ServerSettings(
    string Listen, int MaxRequestSize, int MaxPackets, TimeSpan TokenLifetime, TimeSpan ViewerTimeout, TimeSpan ShutdownTimeout)
{
    public required ViewerLimits Viewers { get; init; }

    /// <summary>How often a viewer is pinged, and so how closely its last sign of life is known.</summary>
    public TimeSpan PingInterval => ViewerTimeout / 3;

    public static Config Defaults { get; } = ConfigurationFactory.FromResource<ServerSettings>("server.conf");

    public static ServerSettings From(Config user)
    {
        var read = new SettingsReader(user, Defaults);
        read.RejectUnknownKeys("embers.server");
        TimeSpan Time(string name) => read.Time($"embers.server.{name}", TimeSpan.FromSeconds(1), ViewerTokens.LongestLifetime);
        return new ServerSettings(
            user.WithFallback(Defaults).GetString("embers.server.listen", ""),
            EngineSettings.From(user).Limits.RequestBytes,
            read.Number("embers.server.max-packets", 1),
            Time("token-lifetime"),
            Time("viewer-timeout"),
            Time("shutdown-timeout"))
        {
            Viewers = new ViewerLimits(
                read.Number("embers.server.viewers-per-player", 1),
                read.Number("embers.server.viewers-per-node", 1),
                read.Number("embers.server.viewer-connections-per-minute", 1),
                read.Number("embers.server.viewer-packets-per-second", 1)),
        };
    }
}
