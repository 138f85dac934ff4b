! The functions of edits.c. This is laid out to be read in either form.
      module dambreak_edits
      private
      public :: dambreak_version, dambreak_went
      interface
      pure integer function dambreak_version(piece) bind(c)
      integer, value :: piece
      end function
      pure integer function dambreak_went(piece, truth) bind(c)
      integer, value :: piece, truth
      end function
      end interface
      end module
