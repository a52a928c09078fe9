using BitMiracle.LibTiff.Classic;
using DiFem.Imaging.Volumes;

namespace DiFem.Imaging.Tests;

public sealed class VolumeFileTests : IDisposable
{
    private const string ImageJ = "ImageJ=1.54f\nimages=11\n";

    // Every voxel has its own label, so any mix-up of the axes shows.
    private static readonly Voxels Numbered = new(3, 2, 11, (i, j, k) => i + 3 * j + 6 * k);

    private static readonly Dictionary<int, double> Coefficients =
        Enumerable.Range(-40, 300).ToDictionary(label => label, label => label + 40.0);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", 11)]
    [InlineData(ImageJ + "slices=11\nloop=false\n", 11)]
    [InlineData(ImageJ, 1)]
    [InlineData("{\"shape\": [11, 2, 3]}", 11)]
    [InlineData("{\"shape\": [2, 3]}", 11)]
    [InlineData("{\"shape\": [1, 11, 2, 3], \"axes\": \"TZYX\", \"truncated\": true}", 1)]
    [InlineData("{\"operator\": 7}", 11)]
    public void Pages_rise_in_z_with_their_top_rows_at_the_greatest_y(string description, int directories) =>
        Assert.Empty(Read(Numbered, folder.Write("a.tif", Numbered.Tif(description, directories))).Warnings);

    [Theory]
    [InlineData("wb")]
    [InlineData("w8")]
    public void Compressed_and_big_stacks_are_read(string mode)
    {
        Voxels extruded = Numbered with { Sample = (i, j, _) => i + 3 * j };
        byte[] bytes = extruded.Slice(0).Tif(mode, extruded.Nz, (TiffTag.COMPRESSION, Compression.LZW));
        Assert.Empty(Read(extruded, folder.Write("a.tif", bytes)).Warnings);
    }

    [Theory]
    [InlineData(ImageJ + "unit=\\u00B5m\nspacing=2.5\n", 4, 1, "0.25 × 0.25 × 2.5 µm")]
    [InlineData(ImageJ + "unit=mm\nzunit=micron\nspacing=-500\n", 2, 1, "0.5 × 0.5 × 0.5 mm")]
    [InlineData(ImageJ + "unit=nm\n", 2, 1, "0.5 × 0.5 × 1 nm")]
    [InlineData(ImageJ, 1, 1, null)]
    [InlineData("", 2000, 3, "0.005 × 0.005 mm")]
    [InlineData("", 300, 2, null)]
    [InlineData("", 2000, 1, null)]
    public void The_size_of_a_voxel_is_read_if_it_is_a_measurement(string text, int density, int unit, string? size)
    {
        string path = folder.Write("a.tif", Numbered.Tif(text, pixelsPerUnit: density, unit: unit));
        Assert.Equal(size, VolumeFile.Open(path).VoxelSize?.ToString());
    }

    [Fact]
    public void A_box_of_other_proportions_than_the_stated_voxels_draws_a_warning()
    {
        string sizes = "SizeZ='11' PhysicalSizeX='2' PhysicalSizeY='2' PhysicalSizeZ='6000' PhysicalSizeZUnit='nm'";
        string path = folder.Write("a.tif", Numbered.Tif(Ome(sizes)));
        Assert.Contains("2 × 2 × 6 µm", Assert.Single(Read(Numbered, path).Warnings));
        Assert.Empty(ImageMaterials.ReadVolume(path, Numbered.Box with { ZMax = 33 }, Coefficients).Warnings);
    }

    [Theory]
    [InlineData(ImageJ + "channels=11\n", 11, "hyperstack of 11 channels")]
    [InlineData(ImageJ + "channels=2\nframes=3\n", 1, "2 channels and 3 time points")]
    [InlineData("{\"shape\": [11, 2, 3], \"axes\": \"TYX\"}", 11, "11 time points")]
    [InlineData("{\"shape\": [2, 5, 2, 3]}", 10, "hyperstack of shape (2, 5, 2, 3)")]
    [InlineData("ImageJ=1.54f\nimages=12\n", 1, "12 slices, but the file has room for 11")]
    [InlineData(ImageJ, 7, "11 slices, but the pages number 7")]
    [InlineData("{\"shape\": [11, 2, 3]}", 1, "11 slices, but the pages number 1")]
    [InlineData("ImageJ=1.54f\nimages=many\n", 11, "images as \"many\"")]
    public void A_stack_that_is_not_one_whole_volume_is_refused(string description, int directories, string cause) =>
        AssertRefused(folder.Write("a.tif", Numbered.Tif(description, directories)), cause);

    [Theory]
    [InlineData("SizeZ='1' SizeC='11'", "", "11 channels")]
    [InlineData("SizeZ='1' SizeT='11'", "", "11 time points")]
    [InlineData("SizeZ='22'", "", "22 slices")]
    [InlineData("SizeZ='11'", "<TiffData IFD='0' FirstZ='10'/>", "another order")]
    public void So_is_such_an_OME_file(string attributes, string planes, string cause) =>
        AssertRefused(folder.Write("a.tif", Numbered.Tif(Ome(attributes, planes))), cause);

    [Theory]
    [InlineData("ImageJ=1.54f\nimages=5\n", "5 slices, but there are 11 pages")]
    [InlineData("<OME><Image>", "OME description is damaged")]
    [InlineData(ImageJ + "unit=mm\nspacing=0\n", "size of a voxel was ignored")]
    public void A_doubtful_description_draws_a_warning(string description, string doubt)
    {
        MaterialMap3D map = Read(Numbered, folder.Write("a.tif", Numbered.Tif(description)));
        Assert.Contains(doubt, Assert.Single(map.Warnings));
    }

    [Fact]
    public void A_page_of_another_size_is_named()
    {
        const int DirectoryBytes = 138, WidthAt = 10;
        byte[] bytes = Numbered.Tif();
        bytes[^(DirectoryBytes - WidthAt)] = 2;
        AssertRefused(folder.Write("a.tif", bytes), "page 11: The slice is 2 × 2 pixels, but page 1 is 3 × 2");
    }

    [Theory]
    [InlineData("|u1", 1)]
    [InlineData("|i1", 2)]
    [InlineData("<u2", 3)]
    [InlineData(">i2", 1)]
    [InlineData(">u4", 1)]
    [InlineData("<i8", 1)]
    [InlineData(">f2", 1)]
    [InlineData("<f4", 2)]
    [InlineData(">f8", 1)]
    public void An_array_is_indexed_z_y_x_in_either_order(string type, byte version)
    {
        int least = type[1] == 'u' ? 0 : -30;
        Voxels voxels = Numbered with { Sample = (i, j, k) => least + Numbered.Sample(i, j, k) };
        Assert.Empty(Read(voxels, folder.Write("c.npy", voxels.Npy(type, isFortran: false, version))).Warnings);
        Assert.Empty(Read(voxels, folder.Write("f.npy", voxels.Npy(type, isFortran: true, version))).Warnings);
    }

    [Fact]
    public void A_mask_may_be_wrapped_in_axes_of_length_one()
    {
        Voxels mask = Numbered with { Sample = (i, j, k) => (i + j + k) % 2 };
        Assert.Empty(Read(mask, folder.Write("a.npy", mask.Npy("|b1", shape: "(1L, 11L, 2L, 3L, 1L)"))).Warnings);
    }

    [Theory]
    [InlineData("|u1", "(12, 2, 3)", "needs 72 bytes, but the file has 66")]
    [InlineData("|u1", "(10, 2, 3)", "several arrays")]
    [InlineData("|u1", "(66,)", "a volume's is (z, y, x)")]
    [InlineData("|u1", "(0, 2, 3)", "no slices")]
    [InlineData("|u1", "(70000, 2, 3)", "limit of 65536")]
    [InlineData("|u1", "(2, 99999999999, 99999999999)", "limit is 1 to")]
    [InlineData("|u1", "[11, 2, 3]", "damaged")]
    [InlineData("<c8", "(11, 2, 3)", "the type \"c8\"")]
    public void A_faulty_array_is_refused(string type, string shape, string cause) =>
        AssertRefused(folder.Write("a.npy", Numbered.Npy(type, shape: shape)), cause);

    [Fact]
    public void A_sample_that_is_no_label_is_located()
    {
        Voxels voxels = Numbered with { Sample = (_, j, k) => (j, k) == (1, 4) ? 0.5 : 0 };
        AssertRefused(folder.Write("a.npy", voxels.Npy("<f4")), "z index 4, row 1: The sample 0.5");
    }

    [Fact]
    public void Raw_bytes_have_x_fastest_even_if_they_start_like_a_picture()
    {
        Voxels voxels = Numbered with { Sample = (i, j, k) => (j, k) == (0, 0) ? "BM!"[i] : Numbered.Sample(i, j, k) };
        string path = folder.Write("a.raw", voxels.Raw());
        AssertLabels(voxels, ImageMaterials.ReadVolume(path, (3, 2, 11), voxels.Box, Coefficients));
    }

    [Theory]
    [InlineData(64, "64 bytes, but 3 × 2 × 11 voxels of one byte are 66")]
    [InlineData(64, "that of 4 × 4 × 4")]
    [InlineData(132, "If a voxel has 2 bytes")]
    public void Raw_bytes_of_the_wrong_length_are_refused(int length, string cause)
    {
        string path = folder.Write("a.raw", new byte[length]);
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => VolumeFile.Open(path, (3, 2, 11))).Message);
        AssertRefused(path, "give its shape");
    }

    [Fact]
    public void A_shape_must_be_positive_and_agree_with_a_header()
    {
        string path = folder.Write("a.npy", Numbered.Npy());
        Assert.Equal(11, VolumeFile.Open(path, (3, 2, 11)).Nz);
        Assert.Throws<InputFormatException>(() => VolumeFile.Open(path, (11, 2, 3)));
        Assert.Throws<ArgumentOutOfRangeException>(() => VolumeFile.Open(path, (3, 0, 11)));
    }

    [Fact]
    public void A_raw_shape_in_reverse_draws_a_warning()
    {
        Voxels grains = new(50, 30, 20, (i, j, k) => Math.Sin(0.5 * i + Math.Sin(0.4 * k)) < Math.Cos(0.3 * j) ? 0 : 9);
        string path = folder.Write("a.raw", grains.Raw());
        Assert.Empty(VolumeFile.Open(path, (50, 30, 20)).Warnings);
        Assert.Contains("look 50 voxels long", Assert.Single(VolumeFile.Open(path, (20, 30, 50)).Warnings));

        Voxels layers = grains with { Sample = (_, j, _) => j % 2 };
        Assert.Empty(VolumeFile.Open(folder.Write("b.raw", layers.Raw()), (50, 30, 20)).Warnings);
    }

    [Fact]
    public void Slices_are_taken_in_natural_order_and_other_files_ignored()
    {
        WriteSlices();
        File.Delete(folder.PathOf("scan7_3.png"));
        folder.Write("Scan7_03.TIF", Numbered.Slice(2).Tif());
        folder.Write("scan7_1.log", "Exposure 2 s");
        folder.Write("._scan7_1.png", "Finder");
        Assert.Empty(Read(Numbered, folder.Root).Warnings);
        Assert.EndsWith("z from scan7_1.png to scan7_11.png.", VolumeFile.Open(folder.Root).Axes);
    }

    [Fact]
    public void Slices_may_be_symbolic_links()
    {
        Voxels wide = new(40, 30, 2, (i, j, k) => i + j + k);
        string links = Directory.CreateDirectory(folder.PathOf("links")).FullName;
        for (int k = 0; k < wide.Nz; k++)
        {
            File.CreateSymbolicLink(Path.Combine(links, $"{k}.tif"), folder.Write($"{k}", wide.Slice(k).Tif()));
        }

        Assert.Empty(Read(wide, links).Warnings);
    }

    [Theory]
    [InlineData("scan7_13.png", "gap between scan7_11.png and scan7_13.png", 12)]
    [InlineData("scan8_1.png", "More than one number varies", 12)]
    [InlineData("preview.png", "preview.png is not named like", 11)]
    public void Doubtful_names_draw_a_warning(string name, string doubt, int slices)
    {
        WriteSlices();
        folder.Write(name, Numbered.Slice(0).Png());
        MaterialMap3D map = ImageMaterials.ReadVolume(folder.Root, Numbered.Box, Coefficients);
        Assert.Contains(doubt, Assert.Single(map.Warnings));
        Assert.Equal(slices, map.Volume!.Nz);
    }

    [Fact]
    public void A_folder_must_hold_one_series()
    {
        AssertRefused(folder.Root, "no numbered");
        WriteSlices();
        string twin = folder.Write("scan7_04.png", Numbered.Slice(0).Png());
        AssertRefused(folder.Root, "have the same number");
        File.Delete(twin);
        WriteSlices("mask");
        AssertRefused(folder.Root, "several series");
    }

    [Fact]
    public void A_slice_unlike_the_first_is_named()
    {
        WriteSlices();
        folder.Write("scan7_5.png", (Numbered with { Nx = 4 }).Slice(0).Png());
        AssertRefused(folder.Root, "scan7_5.png: The slice is 4 × 2 pixels, but scan7_1.png is 3 × 2");
        folder.Write("scan7_5.png", (Numbered.Slice(0) with { Bits = 16 }).Png());
        AssertRefused(folder.Root, "holds 16-bit grey, but scan7_1.png holds 8-bit grey");
        folder.Write("scan7_5.png", "");
        AssertRefused(folder.Root, "scan7_5.png, byte 0");
    }

    [Fact]
    public void Indices_into_different_palettes_are_no_labels()
    {
        Picture stripes = Picture.Grey(2, 2, (i, _) => i);
        folder.Write("1.png", stripes.Png(3, false, Picture.PngChunk("PLTE", [0, 0, 0, 255, 255, 255])));
        folder.Write("2.png", stripes.Png(3, false, Picture.PngChunk("PLTE", [255, 255, 255, 0, 0, 0])));
        AssertRefused(folder.Root, "palette differs");

        Solid solid = ImageLevelSet.ReadVolume(folder.Root, new(0, 2, 0, 2, 0, 2));
        Assert.True(solid.Value(0.5, 1, 0.5) < 0 && solid.Value(0.5, 1, 1.5) > 0);
    }

    [Fact]
    public void A_range_of_slices_is_read_without_the_others()
    {
        WriteSlices();
        folder.Write("scan7_2.png", "damaged");
        string[] paths =
        [
            folder.Root, folder.Write("c", Numbered.Npy()), folder.Write("f", Numbered.Npy(isFortran: true)),
            folder.Write("pages", Numbered.Tif()), folder.Write("block", Numbered.Tif(ImageJ, directories: 1)),
        ];
        Assert.All(paths, path =>
        {
            int[] labels = new int[18];
            VolumeFile.Open(path).ReadLabels(firstSlice: 4, labels);
            Assert.Equal(Enumerable.Range(24, 18), labels);
        });
    }

    [Fact]
    public void Labels_are_counted_and_listed_when_one_has_no_coefficient()
    {
        Voxels voxels = new(2, 2, 5, (_, _, k) => k == 4 ? 1000 : k / 3);
        string path = folder.Write("a.npy", voxels.Npy("<u2"));
        Assert.Equal([new(0, 12), new(1, 4), new(1000, 4)], VolumeFile.Open(path).CountLabels().ToArray());
        AssertRefused(path, "No coefficient is given for 1000 (20%)");
        AssertRefused(path, "0 (60%), 1 (20%), 1000 (20%)");
    }

    [Fact]
    public void A_single_picture_is_no_volume_and_draws_a_warning_as_one()
    {
        Voxels flat = Numbered with { Nz = 1 };
        string[] pictures = [folder.Write("a.png", flat.Slice(0).Png()), folder.Write("a.tif", flat.Tif())];
        Assert.All(pictures, path => Assert.False(VolumeFile.IsVolume(path)));
        Assert.All(pictures, path => Assert.Contains("one slice", Assert.Single(Read(flat, path).Warnings)));

        string[] volumes = [folder.Root, folder.Write("b", Numbered.Tif(ImageJ, 1)), folder.Write("c", flat.Npy())];
        Assert.All(volumes, path => Assert.True(VolumeFile.IsVolume(path)));
    }

    [Fact]
    public void A_volume_past_the_limit_is_refused_before_its_slices_are_read()
    {
        folder.Write("0.png", (Picture.Grey(2048, 1024, (_, _) => 0) with { Bits = 1 }).Png());
        for (int k = 1; k < 1000; k++)
        {
            folder.Write($"{k}.png", "");
        }

        AssertRefused(folder.Root, "2048 × 1024 × 1000 voxels, but the limit is");
    }

    private static string Ome(string attributes, string planes = "<TiffData/>") =>
        $"<?xml version='1.0'?><OME xmlns='urn:ome'><Image><Pixels {attributes}>{planes}</Pixels></Image></OME>";

    private static MaterialMap3D Read(Voxels expected, string path)
    {
        MaterialMap3D map = ImageMaterials.ReadVolume(path, expected.Box, Coefficients);
        AssertLabels(expected, map);
        return map;
    }

    private static void AssertLabels(Voxels expected, MaterialMap3D map)
    {
        Assert.Equal((expected.Nx, expected.Ny, expected.Nz), (map.Volume!.Nx, map.Volume.Ny, map.Volume.Nz));
        foreach ((int i, int j, int k) in expected.Places)
        {
            int label = (int)expected.Sample(i, j, k);
            int material = map.Volume.LabelAt(new(i + 0.5, j + 0.5, k + 0.5));
            Assert.Equal((InvariantText.Of($"{label}"), Coefficients[label]), map.Materials[material]);
        }
    }

    private static void AssertRefused(string path, string cause)
    {
        Exception fault = Assert.Throws<InputFormatException>(
            () => ImageMaterials.ReadVolume(path, Numbered.Box, Coefficients));
        Assert.StartsWith(path, fault.Message);
        Assert.Contains(cause, fault.Message);
    }

    private void WriteSlices(string stem = "scan7_")
    {
        for (int k = 0; k < Numbered.Nz; k++)
        {
            folder.Write($"{stem}{k + 1}.png", Numbered.Slice(k).Png());
        }
    }
}
