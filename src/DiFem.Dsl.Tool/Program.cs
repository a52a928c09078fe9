using DiFem.Hosting.Running;
using DiFem.Tool;

return Runner.Guard(() => new ToolGrammar().Read(args) is var (request, work)
    ? Runner.Run(request, work)
    : Runner.Success);
