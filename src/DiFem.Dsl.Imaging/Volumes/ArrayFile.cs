using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>A volume stored as one array of numbers, whose j-th row is the j-th y.</summary>
internal sealed class ArrayFile : VolumeFile
{
    // Where z is fastest, each slab costs a pass over the file. At this size a 512³ volume of bytes takes four.
    private const int SlabBytes = 1 << 25;

    private readonly TiffSamples samples;
    private readonly long start;
    private readonly bool isZFastest;

    /// <summary>The array must run from the byte <paramref name="start"/> to the end of the file.</summary>
    public ArrayFile(InputFile file, (long X, long Y, long Z) shape, TiffSamples samples, long start, bool isZFastest)
        : base(file)
    {
        file.RequireSize(shape.X, shape.Y);
        RequireSlices(file, shape.Z);
        this.samples = samples;
        this.start = start;
        this.isZFastest = isZFastest;
        Form = new((int)shape.X, (int)shape.Y, new(ColourSpace.Grey, samples.Max) { Kind = samples.Kind });
        Nz = (int)shape.Z;
        if (SliceBytes > Array.MaxLength)
        {
            throw file.Fault("header", "A slice is past the limit of 2 GiB. Save the volume with narrower numbers.");
        }
    }

    public override int Nz { get; }

    public override SliceForm Form { get; }

    public override string Axes => start == 0
        ? "x varies fastest in the file, then y, then z, and each rises."
        : "The array is indexed [z, y, x], and each coordinate rises with its index.";

    private int WordBytes => samples.Bits / 8;

    private long SliceBytes => (long)Nx * Ny * WordBytes;

    protected override Func<int, ImageDecoder> Opener(int end, bool needsColour)
    {
        int depth = isZFastest ? (int)Math.Clamp(SlabBytes / SliceBytes, 1, Nz) : 1;
        File.Reserve(depth * SliceBytes, "a slice");
        byte[] slab = new byte[depth * SliceBytes];
        int slabStart = 0, slabEnd = 0;
        return slice =>
        {
            if (slice >= slabEnd)
            {
                slabStart = slice;
                slabEnd = Math.Min(end, slice + depth);
                ReadSlab(slabStart, slabEnd - slabStart, slab);
            }

            Memory<byte> bytes = slab.AsMemory((int)((slice - slabStart) * SliceBytes), (int)SliceBytes);
            return new ArraySlice(File, Form, samples, bytes);
        };
    }

    protected override string SliceName(int slice) => $"z index {slice}";

    /// <summary>Reads some slices into the order with x fastest.</summary>
    private void ReadSlab(int first, int count, byte[] slab)
    {
        using FileStream stream = System.IO.File.OpenRead(File.Path);
        if (!isZFastest)
        {
            stream.Position = start + first * SliceBytes;
            stream.ReadExactly(slab, 0, (int)(count * SliceBytes));
            return;
        }

        int word = WordBytes, sliceBytes = (int)SliceBytes;
        byte[] column = new byte[count * word];
        for (int i = 0; i < Nx; i++)
        {
            for (int j = 0; j < Ny; j++)
            {
                stream.Position = start + (((long)i * Ny + j) * Nz + first) * word;
                stream.ReadExactly(column);
                int inSlice = (j * Nx + i) * word;
                for (int k = 0; k < count; k++)
                {
                    column.AsSpan(k * word, word).CopyTo(slab.AsSpan(k * sliceBytes + inSlice));
                }
            }
        }
    }

    private sealed class ArraySlice : ImageDecoder
    {
        // The TIFF code for a first row at the bottom.
        private const int BottomUp = 4;

        private readonly TiffSamples samples;
        private readonly Memory<byte> bytes;

        public ArraySlice(InputFile file, SliceForm form, TiffSamples samples, Memory<byte> bytes)
            : base(file)
        {
            this.samples = samples;
            this.bytes = bytes;
            Width = form.Width;
            Height = form.Height;
            Model = form.Model;
            Orientation = BottomUp;
        }

        public override ColourModel Model { get; }

        public override void Decode(PixelSink sink)
        {
            int lineBytes = bytes.Length / Height;
            double[] row = new double[Width];
            for (int j = 0; j < Height; j++)
            {
                samples.Unpack(bytes.Span.Slice(j * lineBytes, lineBytes), samplesPerPixel: 1, row);
                sink(j, 0, 1, row);
            }
        }
    }
}
