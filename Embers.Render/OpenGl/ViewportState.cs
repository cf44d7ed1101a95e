using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>The part of <see cref="GlState"/> that says where triangles land. We change only the first viewport.</summary>
internal sealed class ViewportState(GlFeatures features)
{
    private const GetPName Origin = (GetPName)0x935C;
    private const GetPName DepthMode = (GetPName)0x935D;

    private readonly float[] _indexedViewport = new float[4];
    private readonly int[] _viewport = new int[4];
    private bool _wasScissored;
    private ClipOrigin _origin;
    private ClipDepthMode _depthMode;

    public void SaveAndPrepare(int width, int height)
    {
        _wasScissored = GL.IsEnabled(EnableCap.ScissorTest);
        if (features.HasViewportArray)
        {
            GL.GetFloat((GetIndexedPName)GetPName.Viewport, 0, _indexedViewport);
            GL.ViewportIndexed(0, 0, 0, width, height);
            GL.Disable(IndexedEnableCap.ScissorTest, 0);
        }
        else
        {
            GL.GetInteger(GetPName.Viewport, _viewport);
            GL.Viewport(0, 0, width, height);
            GL.Disable(EnableCap.ScissorTest);
        }

        if (features.HasClipControl)
        {
            _origin = (ClipOrigin)GL.GetInteger(Origin);
            _depthMode = (ClipDepthMode)GL.GetInteger(DepthMode);
            GL.ClipControl(ClipOrigin.LowerLeft, _depthMode);
        }
    }

    public void Restore()
    {
        if (features.HasViewportArray)
        {
            GL.ViewportIndexed(0, _indexedViewport[0], _indexedViewport[1], _indexedViewport[2], _indexedViewport[3]);
            if (_wasScissored)
            {
                GL.Enable(IndexedEnableCap.ScissorTest, 0);
            }
        }
        else
        {
            GL.Viewport(_viewport[0], _viewport[1], _viewport[2], _viewport[3]);
            if (_wasScissored)
            {
                GL.Enable(EnableCap.ScissorTest);
            }
        }

        if (features.HasClipControl)
        {
            GL.ClipControl(_origin, _depthMode);
        }
    }
}
