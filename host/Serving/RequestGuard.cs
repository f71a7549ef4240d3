using System.Net;

namespace TrainNetLab.Host;

/// <summary>Turns away requests that another site made a browser send, sets the content policy, and words every refusal.</summary>
internal sealed class RequestGuard(ServeOptions options)
{
    // Styles may be inline because CodeMirror, KaTeX and Plotly set them; with no remote source allowed, they can fetch nothing.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "font-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        SetHeaders(context.Response.Headers);
        try
        {
            if (!IsOurHost(context))
                throw RefusalException.BadInput("The lab does not answer to that host name. Name it with --public-url.");
            if (!IsFromOurPage(context.Request))
                throw RefusalException.Forbidden("The request came from another site's page. Name a proxy's address with --public-url.");
            await next(context);
            if (!context.Response.HasStarted && context.Response.ContentType is null && Explain(context.Response.StatusCode) is { } why)
                await context.Response.WriteAsJsonAsync(new { message = why });
        }
        catch (Exception e) when (!context.Response.HasStarted && RefusalException.Explaining(e) is { } refusal)
        {
            context.Response.StatusCode = (int)refusal.Status;
            context.Response.Headers.Remove("Content-Disposition");
            await context.Response.WriteAsJsonAsync(new { message = refusal.Message });
        }
    }

    private static string? Explain(int status) => status switch
    {
        StatusCodes.Status401Unauthorized => "Sign in first.",
        StatusCodes.Status403Forbidden => "Only an administrator may do that.",
        StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed => "The lab has no such route.",
        StatusCodes.Status413PayloadTooLarge => "The request is too large.",
        StatusCodes.Status415UnsupportedMediaType => "Send JSON, as application/json.",
        _ => null,
    };

    private static bool IsSame(string a, string? b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private void SetHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";
        // The address of a share or an invitation is its secret.
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        if (options.IsBehindTls)
            headers.StrictTransportSecurity = "max-age=31536000";
    }

    /// <summary>Any other name could be a stranger's, pointed at this machine by DNS rebinding.</summary>
    private bool IsOurHost(HttpContext context)
    {
        string host = context.Request.Host.Host;
        return IsSame(host, "localhost") || options.IsPublicHost(host) || IPAddress.TryParse(host, out var address)
            && (IPAddress.IsLoopback(address) || options.Urls.Any(url => !url.IsLoopback));
    }

    /// <summary>Cookies ignore ports, so a page on another port of this machine counts as another site. Links may be followed.</summary>
    private bool IsFromOurPage(HttpRequest request)
    {
        if (request.Headers.Origin.ToString() is { Length: > 0 } origin)
            return IsSame(origin, $"http://{request.Host}") || IsSame(origin, options.PublicUrl?.GetLeftPart(UriPartial.Authority));
        return request.Headers["Sec-Fetch-Site"].ToString() is not ("cross-site" or "same-site")
            || HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Mode"] == "navigate";
    }
}
