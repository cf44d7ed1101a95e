namespace Embers.AspNetCore;

/// <summary>The <c>embers.server</c> settings that bound viewers. Each counts on one node.</summary>
internal sealed record ViewerLimits(int PerPlayer, int PerNode, int ConnectionsPerMinute, int PacketsPerSecond);
