using System.Data.Common;
using System.Net.WebSockets;
using Embers.Actors;
using Embers.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Embers.AspNetCore;

/// <summary>Lets the holder of a token in to its player's screen.</summary>
internal sealed class ViewerRoutes(ViewerServices services, ViewerTokens tokens, ViewerSeats seats, Admission admission)
{
    public const string Path = "/v1/view";

    // A browser can set no header on a WebSocket but its list of subprotocols, so it offers this one and its token.
    private const string Subprotocol = "embers";
    private const string TokenSubprotocol = "embers.token.";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public void Map(IEndpointRouteBuilder app)
    {
        app.MapGet(Path, (HttpRequest request) => ViewAsync(request.HttpContext)).WithTags("Viewers")
            .Named("view", $"The viewer's WebSocket. Its token is the bearer, or the subprotocol {TokenSubprotocol}TOKEN.")
            .Query<string>("token", "The token, for a client that can give it in no other way. A proxy may log it.")
            .Query<string>("player", "If given, a token for any other player is refused.")
            .Query<bool>("ready", "False for a viewer that starts on a loading screen.")
            .Query<string>("language", "The player's locale, which replays then use.")
            .Query<string>("size", "The screen's size in pixels, as WxH, which replays then use.")
            .Produces(StatusCodes.Status101SwitchingProtocols)
            .Allows(Callers.Anyone);

        // Over HTTP/2, a WebSocket opens with CONNECT.
        app.MapMethods(Path, [HttpMethods.Connect], (HttpRequest request) => ViewAsync(request.HttpContext))
            .Query<string>("token", "")
            .Query<string>("player", "")
            .Query<bool>("ready", "")
            .Query<string>("language", "")
            .Query<string>("size", "")
            .ExcludeFromDescription()
            .Allows(Callers.Anyone);
    }

    private static string? SubprotocolTokenOf(HttpContext http) => http.WebSockets.WebSocketRequestedProtocols
        .FirstOrDefault(offered => offered.StartsWith(TokenSubprotocol, StringComparison.Ordinal))?[TokenSubprotocol.Length..];

    private async Task ViewAsync(HttpContext http)
    {
        var token = SubprotocolTokenOf(http) ?? KeyCheck.BearerOf(http.Request) ?? Query.Text(http.Request, "token");
        var isReady = Query.Text(http.Request, "ready") is null || Query.Flag(http.Request, "ready");
        var grant = token is null ? null : tokens.Read(token);
        var cause = grant switch
        {
            null when token is null => "The request has no token. POST /v1/players/{id}/tokens makes one.",
            null => TokenCheck.NotSigned,
            _ when grant.ExpiresAt <= services.Clock.GetUtcNow() => TokenCheck.Expired,
            _ => null,
        };
        if (cause is not null)
        {
            await RefuseTokenAsync(http, cause, StatusCodes.Status401Unauthorized);
        }
        else if (grant!.Player != (Query.Text(http.Request, "player") ?? grant.Player))
        {
            await RefuseTokenAsync(http, "The token is for another player.", StatusCodes.Status403Forbidden);
        }
        else
        {
            await AdmitAsync(http, grant, isReady);
        }
    }

    private async Task AdmitAsync(HttpContext http, ViewerGrant grant, bool isReady)
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await admission.EnterAsync(settled.Task, http.RequestAborted);
        try
        {
            await SeatAsync(http, grant, isReady, settled);
        }
        finally
        {
            settled.TrySetResult();
        }
    }

    // An ending is looked for before the seat is taken, so that an ended token uses up none of its player's limits. It is looked
    // for again after, since only those who are seated hear of an ending that comes in between.
    private async Task SeatAsync(HttpContext http, ViewerGrant grant, bool isReady, TaskCompletionSource firstScreen)
    {
        var details = DetailsRecorder.InQuery(http.Request);
        var endingsSeen = seats.EndingsSeen;
        if (!await HoldsAsync(http, grant))
        {
            return;
        }

        if (!http.WebSockets.IsWebSocketRequest)
        {
            throw new EmbersException("This route takes a WebSocket.");
        }

        var (taken, cause) = seats.Take(grant);
        using var seat = taken;
        if (seat is null)
        {
            await (IsBrowser(http)
                ? CloseAsync(http, SocketEnding.TryLater(cause))
                : Problem.Of(new Refused(RefusalReason.Overloaded, cause)).ExecuteAsync(http));
        }
        else if (endingsSeen == seats.EndingsSeen || await HoldsAsync(http, grant))
        {
            using var socket = await AcceptAsync(http);
            using var viewer = new ViewerSocket(socket, seat, http.Features.GetRequiredFeature<SignsOfLife>(), services);
            await viewer.RunAsync(isReady, details, firstScreen);
        }
    }

    /// <summary>False once the request has been refused, because its token was ended or that cannot be known.</summary>
    private async Task<bool> HoldsAsync(HttpContext http, ViewerGrant grant)
    {
        try
        {
            if (!await services.Tokens.IsEndedAsync(grant, http.RequestAborted).WaitAsync(Patience))
            {
                return true;
            }

            await RefuseTokenAsync(http, TokenCheck.Ended, StatusCodes.Status401Unauthorized);
        }
        catch (Exception e) when (e is DbException or TimeoutException or EmbersException && http.WebSockets.IsWebSocketRequest)
        {
            await CloseAsync(http, SocketEnding.NoScreen);
        }

        return false;
    }

    /// <summary>
    /// A page's script cannot see why a handshake failed, so a browser is let in and then told by a close code.
    /// </summary>
    private static bool IsBrowser(HttpContext http) =>
        http.WebSockets.IsWebSocketRequest && (SubprotocolTokenOf(http) is not null || http.Request.Headers.Origin.Count > 0);

    private Task RefuseTokenAsync(HttpContext http, string cause, int status) =>
        IsBrowser(http) ? CloseAsync(http, SocketEnding.Token(cause)) : KeyCheck.Refuse(http, cause, status);

    private async Task CloseAsync(HttpContext http, SocketEnding ending)
    {
        using var socket = await AcceptAsync(http);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await socket.CloseAsync(ending.Status, ending.Reason, patience.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task<WebSocket> AcceptAsync(HttpContext http) => http.WebSockets.AcceptWebSocketAsync(new WebSocketAcceptContext
    {
        SubProtocol = http.WebSockets.WebSocketRequestedProtocols.Contains(Subprotocol) ? Subprotocol : null,
        KeepAliveInterval = services.Settings.PingInterval,
        KeepAliveTimeout = services.Settings.ViewerTimeout,
    });
}
