using Embers.Text;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Embers.Actors;

/// <summary>
/// Healthy while commands can be taken, whether by the engine in this process or by the server that this process is a client of.
/// Add it with <c>services.AddHealthChecks().AddCheck&lt;EmbersHealthCheck&gt;("embers")</c>.
/// </summary>
public sealed class EmbersHealthCheck(IEmbers embers) : IHealthCheck
{
    /// <inheritdoc/>
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var cause = embers is IReadiness known ? await known.WhyUnreadyAsync(cancellationToken).ConfigureAwait(false) : null;
        cause ??= await WhyUnreadableAsync(cancellationToken).ConfigureAwait(false);
        return cause is null ? HealthCheckResult.Healthy() : new HealthCheckResult(context.Registration.FailureStatus, cause);
    }

    // A server says that it is ready to anyone. Only a read shows that this client's key is still good.
    private async Task<string?> WhyUnreadableAsync(CancellationToken cancellationToken)
    {
        try
        {
            await embers.GetChannelsAsync(Audience.Everyone, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (RefusedException e)
        {
            return e.Refusal.Detail;
        }
    }
}
