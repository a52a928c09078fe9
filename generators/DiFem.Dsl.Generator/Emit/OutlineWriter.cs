using DiFem.Generator.Lowering;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Emit;

/// <summary>Writes the expression that makes a level set's outline from its branches, one part to a line.</summary>
internal sealed class OutlineWriter(CodeWriter writer, TypeNames types, KernelSet kernels, Parameters parameters)
{
    /// <summary>Writes the tree one level further in, with the text that follows it.</summary>
    public void Write(SignTree tree, string after)
    {
        using var indented = writer.Indent();
        string outline = types["Outline"];
        switch (tree)
        {
            case SignTree.Constant constant:
                writer.Line($"{outline}.{(constant.IsInside ? "Intersection" : "Union")}(){after}");
                break;
            case SignTree.Branch branch:
                string isStraight = branch.IsStraight ? "true" : "false";
                writer.Line($"{outline}.Branch({kernels.IndexOf(branch.Formula)}, isStraight: {isStraight}){after}");
                break;
            case SignTree.Choice choice:
                writer.Line($"({parameters.Fields[choice.Condition]} ?");
                Write(choice.Then, " :");
                Write(choice.Otherwise, ")" + after);
                break;
            default:
                writer.Line($"{outline}.{Factory(tree)}(");
                var parts = Operands(tree);
                for (int index = 0; index < parts.Count; index++)
                {
                    Write(parts[index], index < parts.Count - 1 ? "," : ")" + after);
                }

                break;
        }
    }

    private static string Factory(SignTree tree) => tree switch
    {
        SignTree.Union => "Union",
        SignTree.Intersection => "Intersection",
        SignTree.Parity => "Parity",
        SignTree.Slab => "Slab",
        _ => "Complement",
    };

    /// <summary>A run of unions, or of the other joins, is one join of many parts.</summary>
    private static List<SignTree> Operands(SignTree tree)
    {
        bool isJoin = tree is SignTree.Union or SignTree.Intersection or SignTree.Parity;
        bool Continues(SignTree part) => isJoin && part.GetType() == tree.GetType();
        return [.. tree.Parts().SelectMany(part => Continues(part) ? Operands(part) : [part])];
    }
}
