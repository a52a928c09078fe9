using WebApp;

var settings = new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory };
WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(settings);
Limits limits = builder.Configuration.Get<Limits>() ?? new();

// Only this machine can connect, unless --urls says otherwise.
int port = builder.Configuration.GetValue("port", 5080);
builder.WebHost.UseUrls(builder.Configuration["urls"] ?? $"http://127.0.0.1:{port}");
builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.MaxRequestBytes);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.Services.AddSingleton(limits).AddSingleton<SolveEndpoint>();

WebApplication app = builder.Build();
app.UseDefaultFiles().UseStaticFiles();
app.MapPost("/solve", (HttpRequest request, SolveEndpoint endpoint, CancellationToken abandoned) =>
    endpoint.Answer(request, abandoned));
app.Run();
