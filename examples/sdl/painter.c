#include "painter.h"

/* The functions that are newer than OpenGL 1.1, which must be looked up. */
#define GL_FUNCTIONS(each) \
    each(ATTACHSHADER, AttachShader) each(BINDBUFFER, BindBuffer) each(BINDVERTEXARRAY, BindVertexArray) \
    each(BUFFERDATA, BufferData) each(COMPILESHADER, CompileShader) each(CREATEPROGRAM, CreateProgram) \
    each(CREATESHADER, CreateShader) each(ENABLEVERTEXATTRIBARRAY, EnableVertexAttribArray) each(GENBUFFERS, GenBuffers) \
    each(GENVERTEXARRAYS, GenVertexArrays) each(GETPROGRAMIV, GetProgramiv) each(GETUNIFORMLOCATION, GetUniformLocation) \
    each(LINKPROGRAM, LinkProgram) each(SHADERSOURCE, ShaderSource) each(TEXIMAGE3D, TexImage3D) \
    each(TEXSUBIMAGE3D, TexSubImage3D) each(UNIFORM4F, Uniform4f) each(USEPROGRAM, UseProgram) \
    each(VERTEXATTRIBPOINTER, VertexAttribPointer)
#define DECLARE(TYPE, name) PFNGL##TYPE##PROC name;
#define LOAD(TYPE, name) gl.name = (PFNGL##TYPE##PROC)SDL_GL_GetProcAddress("gl" #name);

static struct { GL_FUNCTIONS(DECLARE) } gl;

static void attach(GLuint program, GLenum type, const char *stage)
{
    const char *parts[] = { "#version 330 core\n", stage, embers_shader(EMBERS_GLSL) };
    GLuint shader = gl.CreateShader(type);
    gl.ShaderSource(shader, 3, parts, NULL);
    gl.CompileShader(shader);
    gl.AttachShader(program, shader);
}

static void attribute(GLuint location, GLint size, GLenum type, size_t offset)
{
    gl.VertexAttribPointer(location, size, type, type == GL_UNSIGNED_BYTE, sizeof(embers_vertex), (void *)offset);
    gl.EnableVertexAttribArray(location);
}

static int make_objects(painter *self)
{
    self->program = gl.CreateProgram();
    attach(self->program, GL_VERTEX_SHADER, "#define EMBERS_VERTEX\n");
    attach(self->program, GL_FRAGMENT_SHADER, "#define EMBERS_FRAGMENT\n");
    gl.LinkProgram(self->program);

    glGenTextures(2, self->textures);
    gl.GenBuffers(2, self->buffers);
    gl.GenVertexArrays(1, &self->vertex_array);
    gl.BindVertexArray(self->vertex_array);
    gl.BindBuffer(GL_ARRAY_BUFFER, self->buffers[0]);
    gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, self->buffers[1]);
    attribute(0, 2, GL_FLOAT, offsetof(embers_vertex, position));
    attribute(1, 2, GL_FLOAT, offsetof(embers_vertex, uv));
    attribute(2, 4, GL_FLOAT, offsetof(embers_vertex, shape));
    attribute(3, 4, GL_UNSIGNED_BYTE, offsetof(embers_vertex, color));
    attribute(4, 1, GL_FLOAT, offsetof(embers_vertex, kind));

    GLint is_linked;
    gl.GetProgramiv(self->program, GL_LINK_STATUS, &is_linked);
    return is_linked ? 0 : SDL_SetError("OpenGL refused the shader.");
}

SDL_Window *painter_open(painter *self, int width, int height)
{
    if (SDL_Init(SDL_INIT_VIDEO) != 0) return NULL;
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    int centre = SDL_WINDOWPOS_CENTERED;
    SDL_Window *window = SDL_CreateWindow("Embers", centre, centre, width, height, SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    if (!window || !SDL_GL_CreateContext(window)) return NULL;

    GL_FUNCTIONS(LOAD)
    return make_objects(self) == 0 ? window : NULL;
}

static void upload(painter *self, const embers_upload *rows)
{
    const GLenum target = GL_TEXTURE_2D_ARRAY;
    int is_color = rows->texture == EMBERS_TEXTURE_RGBA8;
    GLenum format = is_color ? GL_RGBA : GL_RED;
    glBindTexture(target, self->textures[rows->texture]);
    if (rows->is_new) {
        gl.TexImage3D(target, 0, is_color ? GL_RGBA8 : GL_R8,
            rows->width, rows->height, rows->layers, 0, format, GL_UNSIGNED_BYTE, NULL);
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    gl.TexSubImage3D(target, 0, 0, rows->first_row, rows->layer, rows->width, rows->row_count, 1,
        format, GL_UNSIGNED_BYTE, rows->texels);
}

void painter_draw(painter *self, const embers_mesh *mesh, int width, int height)
{
    for (int i = 0; i < mesh->upload_count; i++) upload(self, &mesh->uploads[i]);

    gl.BindVertexArray(self->vertex_array);
    gl.BindBuffer(GL_ARRAY_BUFFER, self->buffers[0]);
    gl.BufferData(GL_ARRAY_BUFFER, mesh->vertex_count * sizeof *mesh->vertices, mesh->vertices, GL_STREAM_DRAW);
    gl.BufferData(GL_ELEMENT_ARRAY_BUFFER, mesh->index_count * sizeof *mesh->indices, mesh->indices, GL_STREAM_DRAW);
    gl.UseProgram(self->program);
    gl.Uniform4f(gl.GetUniformLocation(self->program, "embersToClip"), 2.0f / width, -2.0f / height, -1, 1);
    glViewport(0, 0, width, height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);

    for (int i = 0; i < mesh->batch_count; i++) {
        const embers_batch *batch = &mesh->batches[i];
        if (batch->texture != EMBERS_NO_TEXTURE) glBindTexture(GL_TEXTURE_2D_ARRAY, self->textures[batch->texture]);
        glDrawElements(GL_TRIANGLES, batch->index_count, GL_UNSIGNED_INT, (void *)(batch->first_index * sizeof *mesh->indices));
    }
}
