using Embers.Actors;
using Embers.Text;

namespace Embers.Fuzz;

/// <summary>A request's JSON, read as a batch, which has the fields of every command.</summary>
internal static class BatchTarget
{
    public static void Run(byte[] bytes)
    {
        using var body = JsonBody.Parse(bytes);
        if (body is not null)
        {
            var context = new RequestContext(MarkupOptions.Default, 1 << 20, body.IsMended);
            new BatchReader(context, new CommandLabels(null, "fuzz", null, null)).Read(body.Root);
        }
    }
}
