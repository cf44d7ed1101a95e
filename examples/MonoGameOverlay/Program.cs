// A MonoGame game that shows a player's screen over its own, and answers with the keyboard, the mouse or a pad.
//   embers serve
//   dotnet run --project examples/MonoGameOverlay -- http://127.0.0.1:5080 "$(embers token alice)"
//   embers send alice forever 'Open the gate?<br><choice id=yes>Yes</choice><br><choice id=no>No</choice>'
using Embers.Render;
using MonoGameOverlay;

if (args is not [var url, var token])
{
    Console.Error.WriteLine("Usage: MonoGameOverlay SERVER_URL VIEWER_TOKEN");
    return 2;
}

// A real game asks its own server for each token.
using var viewer = new ViewerConnection(new Uri(url), _ => Task.FromResult(token));
viewer.Interrupted += Console.Error.WriteLine;
using var game = new Courtyard(viewer);
game.Run();
return 0;
