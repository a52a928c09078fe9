namespace DiFem.Tool;

// Each holds u at 1 and 0 on the two ends of an axis, with the outlet last, and leaves the sides insulated.
// Homogenization ignores the walls, so any of them serves as a periodic cell.

[InterfaceProblem]
internal sealed partial class ImageAlongX(Box box, MaterialMap map)
{
    [Domain] Box Extent => box;
    [Materials] MaterialMap Phases => map;
    [Dirichlet(Boundary.Left)] const double Inlet = 1;
    [Dirichlet(Boundary.Right)] const double Outlet = 0;
}

[InterfaceProblem]
internal sealed partial class ImageAlongY(Box box, MaterialMap map)
{
    [Domain] Box Extent => box;
    [Materials] MaterialMap Phases => map;
    [Dirichlet(Boundary.Bottom)] const double Inlet = 1;
    [Dirichlet(Boundary.Top)] const double Outlet = 0;
}

[InterfaceProblem]
internal sealed partial class VolumeAlongX(Box3D box, MaterialMap3D map)
{
    [Domain] Box3D Extent => box;
    [Materials] MaterialMap3D Phases => map;
    [Dirichlet(Boundary.XMin)] const double Inlet = 1;
    [Dirichlet(Boundary.XMax)] const double Outlet = 0;
}

[InterfaceProblem]
internal sealed partial class VolumeAlongY(Box3D box, MaterialMap3D map)
{
    [Domain] Box3D Extent => box;
    [Materials] MaterialMap3D Phases => map;
    [Dirichlet(Boundary.YMin)] const double Inlet = 1;
    [Dirichlet(Boundary.YMax)] const double Outlet = 0;
}

[InterfaceProblem]
internal sealed partial class VolumeAlongZ(Box3D box, MaterialMap3D map)
{
    [Domain] Box3D Extent => box;
    [Materials] MaterialMap3D Phases => map;
    [Dirichlet(Boundary.ZMin)] const double Inlet = 1;
    [Dirichlet(Boundary.ZMax)] const double Outlet = 0;
}
