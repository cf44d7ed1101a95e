using System.Runtime.CompilerServices;
using Embers.Render;

// Programs that were built against 1.0 look in this assembly for what Embers.Client holds.
[assembly: TypeForwardedTo(typeof(ViewerConnection))]
