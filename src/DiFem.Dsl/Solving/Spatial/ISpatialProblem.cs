namespace DiFem.Solving.Spatial;

/// <summary>A problem in three dimensions on its grid: cut cells, or voxels. It is solved once.</summary>
internal interface ISpatialProblem
{
    /// <summary>Solves it with its boundary conditions.</summary>
    Solution3D Solve();

    /// <summary>Solves it as a periodic cell.</summary>
    Homogenization3D Homogenize();
}
