using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The routes that take one command, as <see cref="CommandKinds"/> declares them. Each tries once, and answers when the change is
/// on disk: the caller, who can see a refusal, decides whether to try again.
/// </summary>
internal sealed class CommandRoutes(EmbersEngine engine, ServerSettings settings, MarkupOptions markup)
{
    public void Map(IEndpointRouteBuilder app)
    {
        foreach (var kind in CommandKinds.All)
        {
            foreach (var route in kind.Routes.SelectMany(ForEachAudience))
            {
                Map(app, kind, route);
            }
        }

        app.MapDelete("/v1/players/{id}", (HttpRequest request, string id) => EraseAsync(request, id))
            .WithTags("Players")
            .Allows(Callers.Admin)
            .Command("erase", "Deletes all that was sent to the player, and their sessions, for good.")
            .Query<string>(PathCheck.Confirm, "The id again, if it is a word of the routes, such as messages.")
            .Produces(204);
    }

    private static IEnumerable<CommandRoute> ForEachAudience(CommandRoute route) =>
        route.Path.StartsWith("{a}", StringComparison.Ordinal)
            ? AudienceRoutes.All.Select(audience => route with
            {
                Path = route.Path.Replace("{a}", audience.Path),
                Operation = route.Operation.Replace("{A}", audience.Name),
            })
            : [route];

    private static Field FieldOf(string parameter, CommandRoute route) => parameter switch
    {
        "id" => route.Path.StartsWith("groups", StringComparison.Ordinal) ? Field.Group : Field.Player,
        "player" => Field.Player,
        "message" => Field.Id,
        "name" => Field.Channel,
        _ => throw new ArgumentException($"No field stands for {{{parameter}}}.", nameof(parameter)),
    };

    private static IResult ReplyFor(CommandRoute route, Command command, Accepted done, FieldReader given)
    {
        if (route.Status == StatusCodes.Status204NoContent)
        {
            return Results.NoContent();
        }

        var warnings = WarningBody.Of(command, done, given.Warnings);
        return command is EnqueueSteps
            ? Results.Json(new StepsReply(done.Ids, done.Sendings, warnings), statusCode: route.Status)
            : Results.Json(new MessageReply(done.Id ?? given.Id(Field.Id), done.Sending, warnings), statusCode: route.Status);
    }

    private void Map(IEndpointRouteBuilder app, CommandKind kind, CommandRoute route)
    {
        var parameters = route.Path.Split('/').Where(part => part[0] == '{').Select(part => part[1..^1]);
        var inPath = parameters.Select(name => (Parameter: name, Field: FieldOf(name, route))).ToArray();
        var others = kind.Fields.Except(inPath.Select(each => each.Field)).Where(field => field != route.Without).ToArray();
        var binding = new Binding(kind, route, inPath, route.Body is null ? others : [])
        {
            Known = [.. others, .. inPath.Select(each => each.Field)],
        };

        var mapped = app.MapMethods($"/v1/{route.Path}", [route.Method], (HttpRequest request) => HandleAsync(request, binding))
            .WithTags(inPath[0].Field == Field.Group ? "Groups" : "Players")
            .Allows(Callers.Send)
            .Command(route.Operation, route.Summary ?? kind.Summary);
        Array.ForEach(inPath, each => mapped.PathParameter(each.Parameter));
        Array.ForEach(binding.InQuery, field => mapped.Query<bool>(field.Name, field.Help));
        if (route.Body is { } name)
        {
            mapped.Body(name, document => CommandSchemas.OfBody(document, others, kind.Required));
        }

        var reply = kind.CommandType == typeof(EnqueueSteps) ? typeof(StepsReply) : typeof(MessageReply);
        mapped.Produces(route.Status, route.Status == StatusCodes.Status204NoContent ? null : reply);
    }

    private async Task<IResult> HandleAsync(HttpRequest request, Binding binding)
    {
        using var body = binding.Route.Body is null ? null : await RequestBody.ReadJsonAsync(request, settings.MaxRequestSize);
        var context = new RequestContext(markup, settings.MaxRequestSize, body?.IsMended ?? false);
        var given = new FieldReader(body?.Root ?? default, binding.Known, context);
        foreach (var (parameter, field) in binding.InPath)
        {
            given.Set(field, (string)request.RouteValues[parameter]!);
        }

        foreach (var flag in binding.InQuery)
        {
            given.Set(flag, Query.Flag(request, flag.Name).ToString());
        }

        if (binding.Known.Contains(Field.Markup))
        {
            given.WarnOfUnknownFields();
        }
        else
        {
            given.RefuseStrayFields();
        }

        var command = CommandLabels.Of(request).On(binding.Kind.Read(given));
        var reply = await engine.SendOnceAsync(command);
        return reply is Accepted done ? ReplyFor(binding.Route, command, done, given) : Problem.Of((Refused)reply);
    }

    private async Task<IResult> EraseAsync(HttpRequest request, string player)
    {
        var reply = await engine.SendOnceAsync(CommandLabels.Of(request).On(new ErasePlayer(player)));
        return reply is Refused refusal ? Problem.Of(refusal) : Results.NoContent();
    }

    /// <summary>Where a route finds each field of its command. Those in the query are flags.</summary>
    private sealed record Binding(CommandKind Kind, CommandRoute Route, (string Parameter, Field Field)[] InPath, Field[] InQuery)
    {
        public required Field[] Known { get; init; }
    }
}
