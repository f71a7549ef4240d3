using System.Net.WebSockets;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(PersonalLab))]
public sealed partial class DoorTests(PersonalLab lab)
{
    [Fact]
    public async Task Every_route_refuses_a_stranger_but_those_meant_for_one() => Assert.Equal(
        [
            "GET /api/session", "GET /api/shared/x", "GET /api/shared/x/download", "GET /api/shared/x/files",
            "POST /api/account/sign-in",
        ],
        await OpenRoutesAsync(lab, lab.Stranger(), 401));

    [Fact]
    public async Task The_token_signs_in_and_leaves_the_address_bar()
    {
        var browser = lab.Stranger();
        Assert.Equal(401, (await browser.TryAsync("GET", "/?token=wrong")).Status);
        Assert.Equal(401, (await browser.TryAsync("GET", "/api/files")).Status);

        var answer = await browser.TryAsync("GET", $"/notebook/a.ipynb?token={TestLab.Token}");
        Assert.Equal("/notebook/a.ipynb", answer.Headers["Location"]);
        Assert.Contains("httponly", answer.Headers["Set-Cookie"]);
        Assert.Equal(200, (await browser.TryAsync("GET", "/api/files")).Status);

        await browser.PostAsync("/api/account/sign-out");
        Assert.Equal(401, (await browser.TryAsync("GET", "/api/files")).Status);
        Assert.Equal(200, (await browser.TryAsync("GET", "/health", null, ("Authorization", $"Bearer {TestLab.Token}"))).Status);
    }

    [Theory]
    [InlineData("Host", "rebound.example", 400)]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "same-site", 403)]
    public async Task Another_sites_page_cannot_use_the_owners_cookie(string header, string value, int status) =>
        Assert.Equal(status, (await lab.Owner.TryAsync("POST", "/api/files", new { kind = "notebook" }, (header, value))).Status);

    [Fact]
    public async Task The_socket_needs_the_token_and_the_labs_own_origin()
    {
        Assert.Contains("401", (await Assert.ThrowsAsync<WebSocketException>(() => lab.Stranger().OpenAsync("a.ipynb"))).Message);
        var foreign = await Assert.ThrowsAsync<WebSocketException>(() => Tab.OpenAsync(lab.Owner, "a.ipynb", "https://other.example"));
        Assert.Contains("403", foreign.Message);
    }

    [Fact]
    public async Task Pages_allow_no_script_but_the_labs_own_files()
    {
        string[] policy = (await lab.Owner.TryAsync("GET", "/")).Headers["Content-Security-Policy"].Split("; ");
        Assert.Superset(new HashSet<string> { "default-src 'none'", "script-src 'self'", "frame-ancestors 'none'" }, policy.ToHashSet());
    }

    [Theory]
    [InlineData(3_001, 40, 0, 0, "a drawing holds 3,000")]
    [InlineData(2, 0, 0, 1, "A box has a width")]
    [InlineData(2, 40, 1e9, 1, "A box has a width")]
    [InlineData(2, 40, 0, 2, "indices of two boxes")]
    public async Task A_drawing_that_cannot_be_laid_out_is_refused(int count, int width, double x, int end, string reason)
    {
        var boxes = Enumerable.Repeat(new { width, place = new[] { x, 0 } }, count);
        var answer = await lab.Owner.TryAsync("POST", "/api/topology/layout", new { boxes, links = new[] { new[] { 0, end } } });
        Assert.InRange(answer.Status, 400, 499);
        Assert.Contains(reason, answer.Text);
    }

    [Fact]
    public async Task A_malformed_request_is_never_a_fault_of_the_lab()
    {
        foreach (var (method, route) in Routes(lab).Where(each => each.Method is "POST" or "PUT" && !each.Route.Contains("sign-out")))
        {
            foreach (object body in new object[] { new { }, Array.Empty<int>(), new { path = 1 }, new { path = "\0", to = "" } })
            {
                var answer = await lab.Owner.TryAsync(method, route, body);
                Assert.True(answer.Status is >= 400 and < 500, $"{route} answered {answer.Status}: {answer.Text}");
            }
        }
    }

    /// <summary>Tries every route that the server has mapped, and lists those that do not give the expected refusal.</summary>
    internal static async Task<List<string>> OpenRoutesAsync(TestLab lab, LabClient client, int refusal, string prefix = "/")
    {
        var open = new List<string>();
        foreach (var (method, route) in Routes(lab).Where(each => each.Route.StartsWith(prefix, StringComparison.Ordinal)))
        {
            if ((await client.TryAsync(method, route, method == "GET" ? null : new { })).Status != refusal)
                open.Add($"{method} {route}");
        }
        return [.. open.Order(StringComparer.Ordinal)];
    }

    internal static List<(string Method, string Route)> Routes(TestLab lab)
    {
        List<(string, string)> routes =
        [
            .. from endpoint in lab.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
               from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
               select (method, "/" + Parameter().Replace(endpoint.RoutePattern.RawText!, "x").TrimStart('/')),
        ];
        Assert.Contains(("GET", "/hub/notebooks"), routes);
        Assert.Contains(("DELETE", "/api/files"), routes);
        return routes;
    }

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();
}
