// CLibraryTests builds this with Mono's compiler and the Unity binding. It answers one question: UnityGame URL TOKEN
using System;
using System.Linq;
using System.Threading;
using Embers.Unity;

internal static class UnityGame
{
    private static void Main(string[] args)
    {
        using (var viewer = new EmbersViewer())
        {
            viewer.Set("language", "de_de");
            viewer.Connect(args[0], args[1]);
            Console.WriteLine(Await(viewer, EventType.Text).Text);

            var frame = viewer.Build(640, 480);
            var mesh = new EmbersMesh();
            var pixels = new byte[frame.Width * frame.Height * 4];
            viewer.GetMesh(mesh);
            viewer.GetPixels(pixels);
            var isOnScreen = mesh.Vertices.Take(mesh.VertexCount).All(vertex => vertex.X > 0 && vertex.X < 640);
            var isWhole = mesh.Batches.Take(mesh.BatchCount).Sum(batch => batch.IndexCount) == mesh.IndexCount
                && mesh.Indices.Take(mesh.IndexCount).Max() == mesh.VertexCount - 1;
            Console.WriteLine("mesh: {0} {1} {2}", isOnScreen, isWhole, mesh.UploadCount > 0 && mesh.Uploads[0].IsNew);
            Console.WriteLine("pixels: {0}", pixels.Count(channel => channel != 0) > 1000);

            // Both runtimes collect and handle signals in one process, and must not upset each other.
            CatchANullReference();
            while (viewer.Build(640, 480).IsWaiting)
            {
                GC.Collect();
                viewer.Press(Button.Confirm);
                Thread.Sleep(50);
            }

            Console.WriteLine("left: " + Await(viewer, EventType.Left).MessageId);
            try
            {
                viewer.LoadPacks("no-such-pack");
            }
            catch (EmbersException e)
            {
                Console.WriteLine("{0}: {1}", e.Result, e.Message);
            }
        }
    }

    private static void CatchANullReference()
    {
        try
        {
            Console.WriteLine(Environment.GetEnvironmentVariable("NO_SUCH_VARIABLE").Length);
        }
        catch (NullReferenceException)
        {
            Console.WriteLine("caught");
        }
    }

    private static EmbersEvent Await(EmbersViewer viewer, EventType type)
    {
        for (; ; Thread.Sleep(5))
        {
            viewer.Build(640, 480);
            while (viewer.Poll(out var next))
            {
                if (next.Type == type)
                {
                    return next;
                }
            }
        }
    }
}
