using Embers.Actors;
using Embers.AspNetCore;
using Embers.Text;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddEmbers().AddEmbersServer();
var app = builder.Build();
app.MapEmbers("/embers");
app.MapGet("/", () => Results.Content("""
    <body style="background: #234"><script src="/embers/embers.js"></script><embers-screen token-url="/token"></embers-screen>
    """, "text/html"));
app.MapGet("/token", (IViewerTokens tokens) => tokens.CreateViewerTokenAsync("alice"));
await app.StartAsync();

var smith = app.Services.GetRequiredService<IEmbers>().Player("alice").Channel("smith");
var answer = await smith.AskAsync(Message.FromMarkup("Will you help?<br><choice id=yes>Yes</choice> <choice id=no>No</choice>"));
await smith.AskAsync(Message.FromMarkup(answer.Choice == "yes" ? "<legendary>Take my hammer." : "<shake>Then be gone.", 100));
await app.WaitForShutdownAsync();
