using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace ObjectCodec.Cli;

/// <summary>Serves the viewer's page and one stream to this machine. No part of a request ever becomes a file name.</summary>
internal sealed class ViewerServer : IDisposable
{
    private const string Host = "127.0.0.1";
    private const string Binary = "application/octet-stream";
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private readonly HttpListener listener = new();
    private readonly ViewedFile file;

    /// <summary>Starts to listen, on any free port if none is given.</summary>
    public ViewerServer(ViewedFile file, int? port = null)
    {
        (this.file, Playhead) = (file, new Playhead(file));
        port ??= FreePort();
        Address = $"http://{Host}:{port}/";
        listener.Prefixes.Add(Address);
        try
        {
            listener.Start();
        }
        catch (HttpListenerException error)
        {
            throw new IOException(
                $"Port {port} cannot be used: {error.Message.TrimEnd('.')}. Choose another with --port.", error);
        }
    }

    public string Address { get; }

    public Playhead Playhead { get; }

    /// <summary>Answers requests, several at once, until it is cancelled.</summary>
    public async Task ServeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var context = await listener.GetContextAsync().WaitAsync(cancellation).ConfigureAwait(false);
            ThreadPool.QueueUserWorkItem(Answer, context, preferLocal: false);
        }
    }

    public void Dispose()
    {
        listener.Close();
        Playhead.Dispose();
    }

    /// <summary>HttpListener does not accept port 0.</summary>
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>
    /// A page from elsewhere can reach loopback by pointing its own name at it, which the Host header betrays, or by asking
    /// outright, which the browser reports. It may only link to the viewer. The port is left free for tunnels.
    /// </summary>
    private static bool IsForeign(HttpListenerRequest request) => request.Headers["Host"]?.Split(':')[0] != Host
        || (request.Headers["Sec-Fetch-Site"] is not (null or "none" or "same-origin") && request.Url!.AbsolutePath != "/");

    private static void Send(HttpListenerResponse response, string type, ReadOnlySpan<byte> body)
    {
        (response.ContentType, response.ContentLength64) = (type, body.Length);
        response.OutputStream.Write(body);
    }

    private static void Send(HttpListenerResponse response, JsonObject body) =>
        Send(response, "application/json", System.Text.Encoding.UTF8.GetBytes(body.ToJsonString()));

    private static void Refuse(HttpListenerResponse response, HttpStatusCode status, string reason)
    {
        response.StatusCode = (int)status;
        Send(response, "text/plain; charset=utf-8", System.Text.Encoding.UTF8.GetBytes(reason));
    }

    private void Answer(HttpListenerContext context)
    {
        var response = context.Response;
        try
        {
            response.Headers["Content-Security-Policy"] = Policy;
            response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Cache-Control"] = "no-store";
            try
            {
                Route(context.Request, response);
            }
            catch (Exception error) when (response.ContentType is null)
            {
                var status = error is UsageException ? HttpStatusCode.BadRequest
                    : error is ObjectCodecException ? HttpStatusCode.UnprocessableContent : HttpStatusCode.InternalServerError;
                Refuse(response, status, error.Message);
            }

            response.Close();
        }
        catch (Exception error) when (error is HttpListenerException or InvalidOperationException
            || ExitCodes.For(error) is not null)
        {
            // The browser has gone, or a download has failed halfway, which it will see by the missing bytes.
            response.Abort();
        }
    }

    private void Route(HttpListenerRequest request, HttpListenerResponse response)
    {
        if (IsForeign(request))
        {
            Refuse(response, HttpStatusCode.Forbidden, $"The viewer answers only its own page, at {Address}");
            return;
        }

        if (request.HttpMethod != "GET")
        {
            response.Headers["Allow"] = "GET";
            Refuse(response, HttpStatusCode.MethodNotAllowed, "The viewer answers only GET.");
            return;
        }

        var query = new ViewerQuery(request.QueryString, file.Info);
        switch (request.Url!.AbsolutePath)
        {
            case "/info":
                var description = JsonReports.Describe(file.Info);
                description["name"] = file.Name;
                Send(response, description);
                break;
            case "/frame":
                // On a kept connection, Nagle's algorithm would hold back the end of a small frame for 40 ms.
                response.KeepAlive = false;
                using (var frame = Playhead.Show(query))
                {
                    Send(response, Binary, frame.Bytes);
                }

                break;
            case "/size":
                Send(response, new JsonObject { ["bytes"] = file.Measure(query.Selection) });
                break;
            case "/selection.ovc":
                // Measuring first finds any damage while it can still be told in words.
                (response.ContentLength64, response.ContentType) = (file.Measure(query.Selection), Binary);
                file.Extract(query.Selection, response.OutputStream);
                break;
            case var path when PageFiles.Find(path) is var (type, bytes):
                Send(response, type, bytes);
                break;
            default:
                Refuse(response, HttpStatusCode.NotFound, "There is no such page.");
                break;
        }
    }
}
