using System.CommandLine;
using System.Text;
using PdeBinaries.Plotting;

namespace PdeBinaries.Cli.Commands;

internal sealed class GalleryCommand : ToolCommand
{
    private readonly Argument<string> folder = new("folder")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Where the pictures go. Default: plots.",
    };

    public GalleryCommand()
        : base("gallery", "Computes and redraws the gallery of figures.", ["pdebin gallery plots"])
    {
        Arguments.Add(folder);
    }

    public override int Run(ParseResult call, Host host)
    {
        string target = call.GetValue(folder) ?? "plots";
        bool looksLikeFlag = target.StartsWith('-');
        if (target.Length == 0 || looksLikeFlag || File.Exists(target))
        {
            throw new UsageException($"'{target}' is not a folder (see: pdebin gallery --help)");
        }

        Directory.CreateDirectory(target);
        foreach ((string name, Figure figure) in Gallery.Figures())
        {
            string path = Path.Combine(target, name + ".png");
            PlotFile.Write(figure, path, FigureFormat.Png, host);
            host.Output.Write(Encoding.UTF8.GetBytes(path + "\n"));
        }

        return ExitCode.Ok;
    }
}
