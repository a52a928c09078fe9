using System.Globalization;
using DiFem.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case []:
        SpeedTable.Print();
        return 0;
    case ["details"]:
        Details.Print();
        return 0;
    case ["orders", string path]:
        OrdersPlot.Write(path);
        return 0;
    case ["accuracy", string path]:
        ErrorControl.Run(path);
        return 0;
    case ["3d"]:
        Volumes.Print();
        return 0;
    case ["3d", string work]:
        Volumes.PrintOne(work);
        return 0;
    case ["image"]:
        Micrograph.Run();
        return 0;
    case ["cold", string size] when int.TryParse(size, out int cells):
        Console.WriteLine(Details.FirstSolve(cells));
        return 0;
    case ["memory", string size] when int.TryParse(size, out int cells):
        Console.WriteLine(Details.PeakBytesPerCell(cells));
        return 0;
    default:
        Console.Error.WriteLine("""
            (no argument)     the table of ratios to the peers
            details           time by phase, bandwidth, and small, cold and unstructured solves
            orders FILE.svg   the plot of error against time for orders 1 to 4
            accuracy FILE.svg the cost of ranges, and the plot of their width against unknowns
            3d                volumes and spheres beside FANS
            image             a 2048² micrograph of 2,000 fibres to its effective tensor
            cold CELLS        milliseconds for the first solve in this process
            memory CELLS      peak bytes per cell
            """);
        return 2;
}
