using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>The part of <see cref="GlState"/> that is the host's program, buffers and texture.</summary>
internal sealed class BoundObjects(GlFeatures features)
{
    private const GetPName FeedbackIsPaused = (GetPName)0x8E23;
    private const GetPName FeedbackIsActive = (GetPName)0x8E24;

    private int _program;
    private int _programKeeper;
    private int _vertexArray;
    private int _arrayBuffer;
    private int _unpackBuffer;
    private int _textureUnit;
    private int _texture;
    private int _sampler;
    private bool _wasCapturing;

    public void SaveAndPrepare()
    {
        // While transform feedback runs, OpenGL refuses any other program.
        _wasCapturing = features.HasPausableFeedback
            && GL.GetInteger(FeedbackIsActive) != 0
            && GL.GetInteger(FeedbackIsPaused) == 0;
        if (_wasCapturing)
        {
            GL.PauseTransformFeedback();
        }

        SaveProgram();
        _vertexArray = GL.GetInteger(GetPName.VertexArrayBinding);
        _arrayBuffer = GL.GetInteger(GetPName.ArrayBufferBinding);
        _unpackBuffer = GL.GetInteger(GetPName.PixelUnpackBufferBinding);
        GL.BindBuffer(BufferTarget.PixelUnpackBuffer, 0);

        _textureUnit = GL.GetInteger(GetPName.ActiveTexture);
        GL.ActiveTexture(TextureUnit.Texture0);
        _texture = GL.GetInteger(GetPName.TextureBinding2DArray);
        _sampler = GL.GetInteger(GetPName.SamplerBinding);
        GL.BindSampler(0, 0);
    }

    public void Restore()
    {
        GL.UseProgram(GL.IsProgram(_program) ? _program : 0);
        if (_programKeeper != 0)
        {
            GL.DeleteProgramPipeline(_programKeeper);
        }

        GL.BindVertexArray(_vertexArray);
        GL.BindBuffer(BufferTarget.ArrayBuffer, _arrayBuffer);
        GL.BindBuffer(BufferTarget.PixelUnpackBuffer, _unpackBuffer);
        GL.BindTexture(TextureTarget.Texture2DArray, _texture);
        GL.BindSampler(0, _sampler);
        GL.ActiveTexture((TextureUnit)_textureUnit);
        if (_wasCapturing)
        {
            GL.ResumeTransformFeedback();
        }
    }

    // A program that is flagged for deletion goes as soon as ours takes its place, unless a pipeline holds on to it.
    private void SaveProgram()
    {
        _program = GL.GetInteger(GetPName.CurrentProgram);
        _programKeeper = 0;
        if (_program == 0 || !features.HasPipelines)
        {
            return;
        }

        GL.GetProgram(_program, GetProgramParameterName.DeleteStatus, out var isFlagged);
        if (isFlagged != 0)
        {
            _programKeeper = GL.GenProgramPipeline();
            GL.ActiveShaderProgram(_programKeeper, _program);
        }
    }
}
