using static Embers.Actors.Field;

namespace Embers.Actors;

/// <summary>
/// Every command as HTTP has it. An entry here gives the command its routes, its place in a batch, its schema in the OpenAPI
/// document, and its way through <c>HttpEmbers</c>. Erasing is not here: it needs an admin key, and is never part of a batch.
/// </summary>
internal static class CommandKinds
{
    public static readonly CommandKind[] All =
    [
        new CommandKind<OpenMessage>("send", "Shows a message. One that is showing under the same id is replaced.")
        {
            Routes = [new("POST", "{a}/messages", "open{A}Message", 201) { Body = "MessageBody" }],
            Optional = OfMessage,
            Read = given => new OpenMessage(given.To, given.Message, given.OptionalId(Id))
            {
                Label = given.OptionalId(Label),
                Ask = given.Ask,
            },
            Write = (open, json) => json.OptionalId(Id, open.Id).Message(open.Message).OptionalId(Label, open.Label).Ask(open.Ask),
        },
        new CommandKind<UpdateMessage>("update", "Replaces a showing or waiting message's content, and starts its duration again.")
        {
            Routes = [new("PUT", "{a}/messages/{message}", "update{A}Message", 200) { Body = "MessageBody" }],
            Required = [Id],
            Optional = [Markup, DurationTicks, Args, Nbt],
            Read = given => new UpdateMessage(given.To, given.Id(Id), given.Message),
            Write = (update, json) => json.Id(Id, update.Id).Message(update.Message),
        },
        new CommandKind<ChangeArguments>("changeArgs", "Changes a message's arguments alone. It keeps its deadline.")
        {
            Routes = [new("PATCH", "{a}/messages/{message}", "change{A}Arguments", 200) { Body = "ArgumentsBody" }],
            Required = [Id, Args],
            Read = given => new ChangeArguments(given.To, given.Id(Id), [.. given.Arguments()]),
            Write = (change, json) => json.Id(Id, change.Id).Arguments(change.Arguments),
        },
        new CommandKind<CloseMessage>("close", "Removes one message, which may show or wait.")
        {
            Routes = [new("DELETE", "{a}/messages/{message}", "close{A}Message")],
            Required = [Id],
            Read = given => new CloseMessage(given.To, given.Id(Id)),
            Write = (close, json) => json.Id(Id, close.Id),
        },
        new CommandKind<CloseAllMessages>("closeAll", "Removes every message and empties every channel.")
        {
            Routes = [new("DELETE", "{a}/messages", "closeAll{A}Messages")],
            Read = given => new CloseAllMessages(given.To),
        },
        new CommandKind<EnqueueSteps>("queue", "Queues steps on a channel, which starts at once if it was idle.")
        {
            Routes = [new("POST", "{a}/channels/{name}/steps", "queue{A}Steps", 201) { Body = "StepsBody" }],
            Required = [Channel, Steps],
            Optional = [Mode, WhileWatched, NotBefore, NotAfter, Label, Field.Checkpoint, AfterCheckpoint],
            Read = given => new EnqueueSteps(given.To, given.Id(Channel), given.Steps)
            {
                Mode = given.Word<QueueMode>(Mode),
                WhileWatched = given.Flag(WhileWatched),
                NotBefore = given.Instant(NotBefore),
                NotAfter = given.Instant(NotAfter),
                Checkpoint = given.ExactText(Field.Checkpoint),
                AfterCheckpoint = given.OptionalId(AfterCheckpoint),
            },
            Write = (queue, json) => json
                .Id(Channel, queue.Channel)
                .Steps(queue.Steps)
                .Word(Mode, queue.Mode)
                .Flag(WhileWatched, queue.WhileWatched)
                .Instant(NotBefore, queue.NotBefore)
                .Instant(NotAfter, queue.NotAfter)
                .ExactText(Field.Checkpoint, queue.Checkpoint)
                .Text(AfterCheckpoint, queue.AfterCheckpoint),
        },
        new CommandKind<DeleteCheckpoint>("deleteCheckpoint", "Deletes a channel's checkpoint, if it has one.")
        {
            Routes = [new("DELETE", "{a}/channels/{name}/checkpoint", "delete{A}Checkpoint")],
            Required = [Channel],
            Read = given => new DeleteCheckpoint(given.To, given.Id(Channel)),
            Write = (delete, json) => json.Id(Channel, delete.Channel),
        },
        new CommandKind<ClearQueue>("clear", "Drops the waiting steps of a channel, or with none of every channel.")
        {
            Routes =
            [
                new("DELETE", "{a}/channels/{name}", "clear{A}Channel") { Summary = "Drops a channel's waiting steps." },
                new("DELETE", "{a}/channels", "clear{A}Channels")
                {
                    Summary = "Drops the waiting steps of every channel.",
                    Without = Channel,
                },
            ],
            Optional = [Channel, Stop],
            Read = given => given.Flag(Stop)
                ? new StopQueue(given.To, given.NarrowingId(Channel))
                : new ClearQueue(given.To, given.NarrowingId(Channel)),
            Write = (clear, json) => json.OptionalId(Channel, clear.Channel),
        },
        new CommandKind<StopQueue>("stop", "Drops the waiting steps and closes the current step of a channel, or of all.")
        {
            Optional = [Channel],
            Read = given => new StopQueue(given.To, given.NarrowingId(Channel)),
            Write = (stop, json) => json.OptionalId(Channel, stop.Channel),
        },
        new CommandKind<PauseChannel>("pause", "Hides a channel's current step and stops its clock.")
        {
            Routes = [new("POST", "{a}/channels/{name}/pause", "pause{A}Channel")],
            Required = [Channel],
            Read = given => new PauseChannel(given.To, given.Id(Channel)),
            Write = (pause, json) => json.Id(Channel, pause.Channel),
        },
        new CommandKind<ResumeChannel>("resume", "Shows a paused step again, with its remaining time.")
        {
            Routes = [new("POST", "{a}/channels/{name}/resume", "resume{A}Channel")],
            Required = [Channel],
            Read = given => new ResumeChannel(given.To, given.Id(Channel)),
            Write = (resume, json) => json.Id(Channel, resume.Channel),
        },
        new CommandKind<AnswerMessage>("answer", "Answers a message on the player's screen, for a game that carries input.")
        {
            Routes = [new("POST", "players/{id}/answers", "answer") { Body = "AnswerBody" }],
            IsForPlayer = true,
            Required = [Id],
            Optional = [Choice, Field.Text, Group, Channel, Opening],
            Read = given => new AnswerMessage(given.Id(Player), given.Id(Id), given.OptionalId(Choice))
            {
                Group = given.OptionalId(Group),
                Channel = given.OptionalId(Channel),
                Opening = given.Whole(Opening),
                Text = given.Text(Field.Text),
            },
            Write = (answer, json) => json
                .Id(Id, answer.Id)
                .Text(Choice, answer.Choice)
                .Text(Field.Text, answer.Text)
                .OptionalId(Group, answer.Group)
                .OptionalId(Channel, answer.Channel)
                .Whole(Opening, answer.Opening),
        },
        new CommandKind<CompleteReveal>("reveal", "Shows the rest of a message's text at once, for this player alone.")
        {
            Routes = [new("POST", "players/{id}/reveals", "completeReveal") { Body = "RevealBody" }],
            IsForPlayer = true,
            Required = [Id],
            Optional = [Group, Channel, Opening],
            Read = given => new CompleteReveal(given.Id(Player), given.Id(Id))
            {
                Group = given.OptionalId(Group),
                Channel = given.OptionalId(Channel),
                Opening = given.Whole(Opening),
            },
            Write = (reveal, json) => json
                .Id(Id, reveal.Id)
                .OptionalId(Group, reveal.Group)
                .OptionalId(Channel, reveal.Channel)
                .Whole(Opening, reveal.Opening),
        },
        new CommandKind<JoinGroup>("join", "Adds a player to the group, in the middle of whatever it is showing.")
        {
            Routes = [new("PUT", "groups/{id}/members/{player}", "join")],
            IsForPlayer = true,
            Required = [Group],
            Read = given => new JoinGroup(given.Id(Player), given.Id(Group)),
            Write = (join, json) => json.Id(Group, join.Group),
        },
        new CommandKind<LeaveGroup>("leave", "Takes a player out of the group.")
        {
            Routes = [new("DELETE", "groups/{id}/members/{player}", "leave")],
            IsForPlayer = true,
            Required = [Group],
            Read = given => new LeaveGroup(given.Id(Player), given.Id(Group)),
            Write = (leave, json) => json.Id(Group, leave.Group),
        },
    ];

    private static readonly Dictionary<Type, CommandKind> ByType = All.ToDictionary(kind => kind.CommandType);

    /// <summary>Null for a command that is not in the table.</summary>
    public static CommandKind? Of(Command command) => ByType.GetValueOrDefault(command.GetType());
}
