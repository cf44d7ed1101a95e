// scripts/try-packages builds this for .NET 8 with the package Embers.Client alone: Sender URL KEY
using Embers.Actors;
using Embers.Text;

using var embers = new HttpEmbers(new Uri(args[0]), args[1]);
var sent = await embers.Player("bob").SendAsync(Message.FromMarkup("<wave>Well? <choice id=yes>From .NET 8</choice>"));
Console.WriteLine(sent.EnsureAccepted().Id);
